import { normalQuantile } from "../../../random/normal.js";
import { exp } from "../../../random/portable-math.js";
import type { Stream } from "../../../random/stream.js";
import { DAYS_IN_YEAR, NEVER } from "../basics/clock.js";
import type { Disease, Immunity } from "../world/disease.js";
import { EVENT } from "../basics/event-names.js";
import { Growable } from "../state/growable.js";
import type { World } from "../world/world.js";
import { cd4Regained, type Regimen } from "./art-survival.js";
import { cd4Roots, daysToLive, symptomLead, whoStageAt } from "./hiv-natural-history.js";

export const DAYS_IN_MONTH = DAYS_IN_YEAR / 12;
/** What EMOD reports for the uninfected. */
const NO_CD4 = 1e6;

export const STAGE_NAMES = ["NOT_INFECTED", "ACUTE", "LATENT", "AIDS", "ON_ART"] as const;
export const STAGE = { none: 0, acute: 1, latent: 2, aids: 3, onArt: 4 } as const;
const STAGE_EVENTS = [
  -1,
  -1,
  EVENT.HIVInfectionStageEnteredLatent,
  EVENT.HIVInfectionStageEnteredAIDS,
  EVENT.HIVInfectionStageEnteredOnART,
];
const ART = { none: 0, idle: 1, active: 2 } as const;
const BURIED = 255;
const WOULD_HAVE = [EVENT.WouldHaveEnteredLatentStage, EVENT.WouldHaveHadAIDS, EVENT.WouldHaveDied];

export function hivOf(world: World): HivInfection {
  if (world.disease instanceof HivInfection) return world.disease;
  throw new TypeError("This world has no HIV.");
}

/**
 * HIV within a person. Each change of course, such as starting ART, fixes the steps of what will follow, and the
 * person sleeps until the first of them. CD4 and infectiousness are worked out when asked for.
 */
export class HivInfection extends Growable implements Disease {
  // One record for each infection.
  private stage = new Uint8Array();
  private symptomatic = new Uint8Array();
  private hasDroppedOut = new Uint8Array();
  private latentStep = new Int32Array();
  /** Also when ART fails. */
  private aidsStep = new Int32Array();
  private deathStep = new Int32Array();
  private symptomStep = new Int32Array();
  /** The steps of the first, untreated course, for the WouldHave events. Zero until ART has been had. */
  private untreatedSteps = new Int32Array();
  private hasHadArt = new Uint8Array();
  private infectedStep = new Int32Array();
  private artStep = new Int32Array();
  /** When the present regimen began, which is later than `artStep` after a switch. */
  private regimenStep = new Int32Array();
  private cd4AtArtStart = new Float64Array();
  /** When the WHO stages' lengths were last drawn. */
  private whoStep = new Int32Array();
  private startRoot = new Float64Array();
  private endRoot = new Float64Array();
  // The CD4 count's square root was `root` at `rootStep`. Off working ART it falls by `rootFall` a step.
  private root = new Float64Array();
  private rootStep = new Int32Array();
  private rootFall = new Float64Array();
  private artDaysToLive = new Float64Array();
  private personalFactor = new Float64Array();
  /** One of `ART`, and what the present regimen goes on doing. */
  private art = new Uint8Array();
  private artMultiplier = new Float64Array();
  private daysToSuppress = new Float64Array();
  /** Its place among `heads` plus 1, or BURIED. */
  private countedAs = new Uint8Array();
  /** The infected who are off ART and early, symptomatic or in the AIDS stage, and then all who are on it. */
  readonly heads = [0, 0, 0, 0];
  /** Only a campaign gives any. */
  private readonly immunities: Map<number, Record<Immunity, number>>;
  private readonly streams: Record<"person" | "prognosis" | "who" | "symptoms" | "art", Stream>;

  constructor(private readonly world: World) {
    super();
    this.keepIn(world.state, "infections", "heads");
    this.immunities = world.state.keep("HIV immunity", { byPerson: new Map() }).byPerson;
    const named = (name: string): Stream => world.random.named(`HIV/${name}`);
    this.streams = {
      person: named("person"),
      prognosis: named("prognosis"),
      who: named("WHO stage"),
      symptoms: named("symptoms"),
      art: named("ART"),
    };
  }

  infect(person: number, incubation: number): boolean {
    const { world } = this;
    const { people, plan } = world;
    if (people.infected[person]) return false;
    const record = (people.infection[person] = this.add() + 1) - 1;
    const personal = (index: number): number => this.streams.person.uniform(people.luck[person], index);
    const sigma = plan.settings.Heterogeneous_Infectiousness_LogNormal_Scale;
    [this.startRoot[record], this.endRoot[record]] = cd4Roots(personal(0), personal(1), plan.settings);
    this.personalFactor[record] = exp(sigma * normalQuantile(personal(2)) - (sigma * sigma) / 2);
    this.infectedStep[record] = world.lastAgeingOf(person);

    const life = this.drawLife(person, 0);
    const elapsed = incubation === 0 ? personal(3) * life : 0;
    const acute = Math.min(life, plan.settings.Acute_Duration_In_Months * DAYS_IN_MONTH);
    const aids = Math.max(acute, life - this.aidsDays());
    this.latentStep[record] = this.stepAfter(person, acute - elapsed);
    this.aidsStep[record] = this.stepAfter(person, aids - elapsed);
    this.decline(
      person,
      this.startRoot[record] + ((this.endRoot[record] - this.startRoot[record]) * elapsed) / life,
      life - elapsed,
      0,
    );
    this.untreatedSteps.set(
      [this.latentStep[record], this.aidsStep[record], this.deathStep[record]],
      WOULD_HAVE.length * record,
    );
    people.infected[person] = 1;
    this.enter(person, elapsed >= aids ? STAGE.aids : elapsed >= acute ? STAGE.latent : STAGE.acute);
    world.markInfected(person);
    return true;
  }

  advance(person: number): void {
    const { world } = this;
    const { step } = world;
    const record = world.people.infection[person] - 1;
    const stage = this.stage[record];
    const isDying = step >= this.deathStep[record];
    if (isDying) world.deaths.kill(person, EVENT.DiseaseDeaths);
    else if (stage < STAGE.aids && step >= this.aidsStep[record]) this.enter(person, STAGE.aids);
    else if (stage === STAGE.acute && step >= this.latentStep[record]) this.enter(person, STAGE.latent);
    const missed = this.hasHadArt[record] ? this.untreatedOf(record).lastIndexOf(step) : -1;
    if (missed >= 0 && world.wanted[WOULD_HAVE[missed]]) world.raise(WOULD_HAVE[missed], person);

    if (step >= this.symptomStep[record]) {
      this.symptomStep[record] = NEVER;
      this.symptomatic[record] = 1;
      world.raise(EVENT.NewlySymptomatic, person);
    }
    if (!isDying && this.stage[record] === STAGE.onArt && step >= this.aidsStep[record]) this.fail(person, record);
    this.book(person);
  }

  startArt(person: number, regimen: Regimen): void {
    const { world } = this;
    const { people } = world;
    const isSwitch = this.isOnArt(person);
    if (!people.infected[person] || (isSwitch && !regimen.replaces)) return;
    const record = people.infection[person] - 1;
    const patient = {
      cd4: this.cd4(person),
      whoStage: this.whoStage(person),
      ageYears: world.age(person) / DAYS_IN_YEAR,
      isFemale: people.female[person] === 1,
      daysOnArt: isSwitch ? this.daysOnArt(person) : -1,
    };
    this.art[record] = regimen.ART_Is_Active_Against_Mortality_And_Transmission ? ART.active : ART.idle;
    this.artMultiplier[record] = regimen.ART_Multiplier_On_Transmission_Prob_Per_Act;
    this.daysToSuppress[record] = regimen.Days_To_Achieve_Viral_Suppression;
    this.root[record] = Math.sqrt(patient.cd4);
    this.rootStep[record] = this.regimenStep[record] = world.lastAgeingOf(person);
    if (!isSwitch) {
      this.artStep[record] = this.regimenStep[record];
      this.cd4AtArtStart[record] = patient.cd4;
      this.hasDroppedOut[record] = 0;
    }
    if (regimen.ART_Is_Active_Against_Mortality_And_Transmission) {
      const { art } = this.streams;
      const life = (this.artDaysToLive[record] = regimen.daysToLive(
        (index) => (index === 0 ? art : art.numbered(index)).uniform(people.luck[person], world.step),
        patient,
      ));
      this.deathStep[record] = this.stepAfter(person, life);
      this.aidsStep[record] = this.stepAfter(person, life - this.aidsDays());
      this.symptomStep[record] = NEVER;
      this.hasHadArt[record] = 1;
      this.enter(person, STAGE.onArt);
    }
    this.recount(record);
    if (!isSwitch) world.raise(EVENT.StartedART, person);
  }

  stopArt(person: number): void {
    if (!this.isOnArt(person)) return;
    const { world } = this;
    const record = world.people.infection[person] - 1;
    const [root, left] = [Math.sqrt(this.cd4(person)), 1 - this.progress(person)];
    this.art[record] = ART.none;
    this.hasDroppedOut[record] = 1;
    // As in EMOD, the course is drawn again even if the regimen was not active, and the latent stage is as
    // long as in a whole course, though death comes sooner.
    const life = this.drawLife(person, world.step + 1);
    const latent = life - world.plan.settings.Acute_Duration_In_Months * DAYS_IN_MONTH - this.aidsDays();
    this.aidsStep[record] = this.stepAfter(person, latent);
    this.decline(person, root, life * left, world.step + 1);
    this.enter(person, STAGE.latent);
    if (latent <= 0 && left > 0 && this.stage[record] === STAGE.latent) this.enter(person, STAGE.aids);
    world.raise(EVENT.StoppedART, person);
  }

  stageOf(person: number): number {
    const record = this.world.people.infection[person] - 1;
    return record < 0 ? STAGE.none : this.stage[record];
  }

  isOnArt(person: number): boolean {
    const record = this.world.people.infection[person] - 1;
    return record >= 0 && this.art[record] !== ART.none;
  }

  bury(person: number): void {
    const record = this.world.people.infection[person] - 1;
    if (record < 0 || this.countedAs[record] === BURIED) return;
    this.heads[this.countedAs[record] - 1]--;
    this.countedAs[record] = BURIED;
  }

  /** On ART that has had its time to work, and has not failed. */
  isSuppressed(person: number): boolean {
    return this.stageOf(person) === STAGE.onArt && this.suppression(person) === 1;
  }

  isDropout(person: number): boolean {
    return (
      this.world.people.infected[person] === 1 && this.hasDroppedOut[this.world.people.infection[person] - 1] === 1
    );
  }

  isSymptomatic(person: number): boolean {
    return this.world.people.infected[person] === 1 && this.symptomatic[this.world.people.infection[person] - 1] === 1;
  }

  daysInfected(person: number): number {
    return this.daysSince(person, this.infectedStep);
  }

  daysOnArt(person: number): number {
    return this.daysSince(person, this.artStep);
  }

  cd4(person: number): number {
    const record = this.world.people.infection[person] - 1;
    if (record < 0) return NO_CD4;
    if (this.stage[record] === STAGE.onArt && this.isOnActiveArt(person))
      return Math.min(
        this.startRoot[record] * this.startRoot[record],
        this.cd4AtArtStart[record] + cd4Regained(this.daysOnArt(person)),
      );
    const now = Math.max(
      this.endRoot[record],
      this.root[record] - this.rootFall[record] * (this.world.lastAgeingOf(person) - this.rootStep[record]),
    );
    return now * now;
  }

  whoStage(person: number): number {
    const { infection, luck } = this.world.people;
    if (infection[person] === 0) return -1;
    const stream = this.streams.who.numbered(this.whoStep[infection[person] - 1]);
    return whoStageAt(this.progress(person), (stage) => stream.uniform(luck[person], stage));
  }

  infectiousness(person: number): number {
    const { settings } = this.world.plan;
    const record = this.world.people.infection[person] - 1;
    if (record < 0) return 0;
    const base = settings.Base_Infectivity * this.personalFactor[record];
    switch (this.stage[record]) {
      case STAGE.acute:
        return base * settings.Acute_Stage_Infectivity_Multiplier;
      case STAGE.aids:
        return base * settings.AIDS_Stage_Infectivity_Multiplier;
      case STAGE.onArt:
        return base * (1 - (1 - this.artMultiplier[record]) * this.suppression(person));
      default:
        return base;
    }
  }

  susceptibility(person: number): number {
    return this.immunity(person, "Acquisition") * this.world.protection.multiplier(person, "acquire");
  }

  transmissibility(person: number): number {
    return this.immunity(person, "Transmission") * this.world.protection.multiplier(person, "transmit");
  }

  immunity(person: number, kind: Immunity): number {
    return this.immunities.size > 0 ? (this.immunities.get(person)?.[kind] ?? 1) : 1;
  }

  changeImmunity(person: number, factors: Record<Immunity, number>): void {
    const left = (kind: Immunity): number => this.immunity(person, kind) * factors[kind];
    this.immunities.set(person, {
      Acquisition: left("Acquisition"),
      Transmission: left("Transmission"),
      Mortality: left("Mortality"),
    });
  }

  maternalFactor(mother: number): number {
    return this.isOnActiveArt(mother)
      ? this.world.plan.settings.Maternal_Transmission_ART_Multiplier
      : 1 - this.world.people.pmtct[mother];
  }

  protected override widthOf(field: string): number {
    return field === "untreatedSteps" ? WOULD_HAVE.length : 1;
  }

  private isOnActiveArt(person: number): boolean {
    const record = this.world.people.infection[person] - 1;
    return record >= 0 && this.art[record] === ART.active;
  }

  private suppression(person: number): number {
    if (!this.isOnActiveArt(person)) return 0;
    const days = this.daysToSuppress[this.world.people.infection[person] - 1];
    return days > 0 ? Math.min(1, this.daysSince(person, this.regimenStep) / days) : 1;
  }

  /** The share of the whole fall in CD4 that has happened. */
  private progress(person: number): number {
    const record = this.world.people.infection[person] - 1;
    const span = this.startRoot[record] - this.endRoot[record];
    return span > 0 ? Math.min(1, Math.max(0, (this.startRoot[record] - Math.sqrt(this.cd4(person))) / span)) : 0;
  }

  private aidsDays(): number {
    return this.world.plan.settings.AIDS_Duration_In_Months * DAYS_IN_MONTH;
  }

  private daysSince(person: number, steps: Int32Array): number {
    const { world } = this;
    return (world.lastAgeingOf(person) - steps[world.people.infection[person] - 1]) * world.plan.clock.dt;
  }

  /** The first update at which this many more days have passed. */
  private stepAfter(person: number, days: number): number {
    return Math.min(NEVER, this.world.lastAgeingOf(person) + Math.max(1, Math.ceil(days / this.world.plan.clock.dt)));
  }

  private untreatedOf(record: number): Int32Array {
    return this.untreatedSteps.subarray(WOULD_HAVE.length * record, WOULD_HAVE.length * (record + 1));
  }

  /** `episode` is 0 for the infection itself, so that a person has the same luck whenever they are infected. */
  private drawLife(person: number, episode: number): number {
    const { world } = this;
    const stream = this.streams.prognosis.numbered(episode);
    this.whoStep[world.people.infection[person] - 1] = episode;
    return daysToLive(
      (index) => stream.uniform(world.people.luck[person], index),
      world.age(person) / DAYS_IN_YEAR,
      world.plan.settings,
    );
  }

  /** Sets CD4 falling from `root`, with symptoms to come, until death in `days`. */
  private decline(person: number, root: number, days: number, episode: number, fallDays = days): void {
    const { people, plan } = this.world;
    const record = people.infection[person] - 1;
    this.root[record] = root;
    this.rootStep[record] = this.world.lastAgeingOf(person);
    this.rootFall[record] = (Math.max(0, root - this.endRoot[record]) * plan.clock.dt) / Math.max(fallDays, 1e-6);
    this.deathStep[record] = this.stepAfter(person, days);
    this.symptomatic[record] = 0;
    this.symptomStep[record] = this.stepAfter(
      person,
      days - symptomLead(this.streams.symptoms.uniform(people.luck[person], episode), plan.settings),
    );
  }

  /** CD4 falls as over a whole AIDS stage, though part of a step of that has gone. Symptoms go by the true days left. */
  private fail(person: number, record: number): void {
    const death = this.deathStep[record];
    const life = this.artDaysToLive[record];
    const left = life - this.daysSince(person, this.regimenStep);
    this.decline(person, Math.sqrt(this.cd4(person)), left, this.world.step + 1, Math.min(this.aidsDays(), life));
    this.deathStep[record] = death;
    this.symptomStep[record] = Math.min(death, this.symptomStep[record]);
    this.enter(person, STAGE.aids);
  }

  private enter(person: number, stage: number): void {
    this.stage[this.world.people.infection[person] - 1] = stage;
    this.book(person);
    if (!this.world.plan.settings.isLegacy) this.world.raise(STAGE_EVENTS[stage], person);
  }

  /** After any change of stage, symptoms or ART, which costs far less than counting everyone in every step. */
  private recount(record: number): void {
    const before = this.countedAs[record];
    if (before === BURIED) return;
    const state = this.art[record] !== ART.none ? 3 : this.stage[record] === STAGE.aids ? 2 : this.symptomatic[record];
    if (before > 0) this.heads[before - 1]--;
    this.heads[state]++;
    this.countedAs[record] = state + 1;
  }

  private book(person: number): void {
    const { world } = this;
    const record = world.people.infection[person] - 1;
    this.recount(record);
    const stage = this.stage[record];
    let next = Math.min(
      this.deathStep[record],
      this.symptomStep[record],
      stage === STAGE.aids ? NEVER : this.aidsStep[record],
      stage === STAGE.acute ? this.latentStep[record] : NEVER,
    );
    if (this.hasHadArt[record])
      for (const step of this.untreatedOf(record)) if (step > world.lastAgeingOf(person)) next = Math.min(next, step);
    world.people.diseaseStep[person] = next;
    world.wake(person, next);
  }
}
