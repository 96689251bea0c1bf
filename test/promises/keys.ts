// The keys of the library's options and results. Add freely, but never remove one that has been released.
const AWS = "stack region profile";
const MEASURE = "measure group year";
const EXECUTION = `${AWS} cloud out workers onProgress onWarning signal trialsPerInvocation reduce maxCost onLongTiming onEstimate confirmCost detach`;
const MODEL =
  "scenarios years set allowUnsupported reports shoulderYears rounding stochastic corrections populationSheet perAge";

const PROMISED = {
  RunOptions: `${MODEL} ${MEASURE} ${EXECUTION} trials seed keep precision maxTrials onPlanned model skipFailed`,
  ResumeOptions: `${EXECUTION} repair model skipFailed onCheckpoints`,
  CompareOptions: `${AWS} ${MEASURE} cloud other scenarios points`,
  ExportOptions: `${AWS} cloud scenario point measure out onText format perTrial onWarning force signal`,
  TrialOptions: `${AWS} cloud scenario point perAge events byAge onWarning model`,
  ReportOptions: `${AWS} cloud out`,
  ListOptions: `${AWS} cloud folder onUnreadable`,
  PullOptions: `${AWS} out resultsOnly`,
  PushOptions: `${AWS} to`,
  ShareOptions: `${AWS} expiresInSeconds`,
  InitOptions: "example csv",
  ServeOptions: "port runs",
  RunResult: "location record cloud",
  RunStatus: "id location status trialsDone trialsTotal cause missing saved discarded record",
  RunRecord: `formatVersion id status productVersion createdAt completedAt model resultsVersion redoneFrom input seed trials scenarios
    points focus precision margin settings blockTrials preparedModel inputs warnings assumptions outputs headline refresh
    code columns skipsFailed`,
  ModelDefinition: "name description parameters ranges data measures trial",
  Random: "stream",
  RandomStream: `uniform integer bernoulli normal logNormal exponential gamma beta weibull triangular poisson binomial
    negativeBinomial multinomial pick shuffled`,
  TrialContext: "trial parameters data random record",
  Comparison: "base other measure group paired note years",
  Estimate: "trials trialsPerInvocation children stages seconds dollars storageDollarsPerMonth notes",
  SharedLinks: "links expiresAt limitedBy",
  Starter: "input files",
  Serving: "url close",
  Progress: "stage done total",
  Problem: "level at problem remedy",
  Place: "file sheet cell line column path option",
};

/** TypeScript that compiles only if the installed package has them all. */
export const USE_OF_EVERY_KEY = Object.entries(PROMISED)
  .map(([type, keys]) => {
    const union = keys.split(/\s+/).map((key) => `"${key}"`);
    return `export type Promised${type} = Pick<import("carecast").${type}, ${union.join(" | ")}>;`;
  })
  .join("\n");
