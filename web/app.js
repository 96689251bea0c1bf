import { counted, problemLists, runItem, runLinks, scenarioChoice, tally } from "./views.js";

const POLL_MS = 300;
const byId = (id) => document.getElementById(id);

let workbook;
// Counts uploads and checks, so that a slow answer cannot replace a later one.
let latest = 0;

async function ask(path, body) {
  const request = body && { method: "POST", body: body instanceof Blob ? body : JSON.stringify(body) };
  const response = await fetch(`/api/${path}`, request).catch(() => {
    throw new Error("Carecast does not answer. Start it again with “carecast serve”, and reload this page.");
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

function say(id, text, tone = "") {
  if (byId(id).textContent !== text) byId(id).textContent = text;
  byId(id).className = `message ${tone}`;
}

/** Makes a listener that shows its failure in a message. */
function guarded(id, action) {
  return (event) => action(event).catch((error) => say(id, error.message, "error"));
}

const years = () => ["first-year", "last-year"].map((id) => Math.trunc(Number(byId(id).value)));
const ticks = (state) => [...document.querySelectorAll(`#scenarios input${state}`)].map(({ value }) => value);

function offerChoices(isOffered) {
  byId("choices").hidden = !isOffered;
  byId("waiting").hidden = isOffered;
}

function nextStep(problems) {
  const isInWorkbook = problems.some(({ level, at }) => level === "error" && at.option !== "--years");
  return isInWorkbook ? "Mend each error, save the workbook, and choose it again." : "Change the years above.";
}

async function check() {
  if (!workbook) return;
  const turn = ++latest;
  const { scenarios, problems, candidates = [] } = await ask("check", { workbook, years: years() });
  if (turn !== latest) return;
  const isReady = scenarios.length > 0;
  if (isReady) say("verdict", `Ready to run, with ${tally(problems) || "no problems"}.`, "good");
  else say("verdict", `${tally(problems)}. ${nextStep(problems)}`, "error");
  byId("problems").replaceChildren(...problemLists(problems));
  const unticked = ticks(":not(:checked)");
  byId("scenarios").replaceChildren(...scenarios.map((id) => scenarioChoice(id, !unticked.includes(id))));
  offerChoices(isReady);

  // An error may touch only some scenarios. Each check reads the workbook again, so the errors are shown first.
  const sound = [];
  for (const id of candidates) {
    const alone = await ask("check", { workbook, years: years(), scenarios: [id] });
    if (turn !== latest) return;
    if (alone.scenarios.length === 0) continue;
    sound.push(id);
    byId("scenarios").append(scenarioChoice(id, !unticked.includes(id)));
    const offer = `Meanwhile, ${sound.length} of the ${candidates.length} scenarios can be run below.`;
    say("verdict", `${tally(problems)}. ${nextStep(problems)} ${offer}`, "error");
    offerChoices(true);
  }
}

async function upload(file) {
  if (!file) return;
  const turn = ++latest;
  workbook = undefined;
  offerChoices(false);
  byId("problems").replaceChildren();
  byId("file-name").textContent = file.name;
  say("verdict", "Checking…");
  const answer = await ask(`workbooks?name=${encodeURIComponent(file.name)}`, file).finally(() => {
    // Otherwise choosing the same file again, once mended, would do nothing.
    byId("file").value = "";
  });
  if (turn !== latest) return;
  workbook = answer.workbook;
  await check();
}

async function listRuns() {
  const runs = await ask("runs");
  const resume = ({ name }) => guarded("outcome", async () => follow(await ask("resume", { run: name })));
  byId("runs").replaceChildren(...runs.map((run) => runItem(run, resume(run))));
  byId("no-runs").hidden = runs.length > 0;
}

function showWorking(isWorking) {
  byId("working").hidden = !isWorking;
  byId("run").disabled = isWorking;
}

function showProgress(progress) {
  const isCounting = progress?.stage === "trials";
  if (isCounting) byId("progress").value = progress.done / progress.total;
  else byId("progress").removeAttribute("value");
  byId("count").textContent = isCounting
    ? `${progress.done.toLocaleString("en-US")} of ${counted(progress.total, "trial")}`
    : "";
  say("outcome", progress?.stage === "summary" ? "Writing the report…" : "Running…");
}

function showEnd({ status, run, error, problems }) {
  if (status === "complete") {
    say("outcome", "The forecast is ready.", "good");
    byId("result").replaceChildren(runLinks(run, "primary"));
  } else if (status === "stopped") {
    say("outcome", "Stopped. The finished trials are kept, and you can resume the run below.");
  } else if (status === "failed") {
    say("outcome", problems ? "The run could not be done." : error, "error");
    byId("result").replaceChildren(...problemLists(problems ?? []));
  }
}

async function follow(job) {
  if (job.status !== "running") return showEnd(job);
  byId("result").replaceChildren();
  showWorking(true);
  byId("no-runs").hidden = true;
  byId("stop").focus();
  try {
    while (job.status === "running") {
      showProgress(job.progress);
      await new Promise((done) => setTimeout(done, POLL_MS));
      job = await ask("job");
    }
    showEnd(job);
    // The button that has the focus is about to go.
    if (document.activeElement === byId("stop")) byId("result").querySelector("a")?.focus();
  } finally {
    showWorking(false);
  }
  await listRuns();
}

async function start(event) {
  event.preventDefault();
  const scenarios = ticks(":checked");
  if (scenarios.length === 0) throw new Error("Tick at least one scenario.");
  await follow(await ask("runs", { workbook, years: years(), scenarios, trials: byId("trials").valueAsNumber }));
}

function showDrag(event) {
  event.preventDefault();
  byId("drop").classList.toggle("over", event.type === "dragover");
}

const onChoose = guarded("verdict", (event) => upload((event.dataTransfer ?? event.target).files[0]));
const onStop = guarded("outcome", () => ask("stop", {}));

// The whole page takes a drop, since a near miss would make the browser open the file.
for (const type of ["dragover", "dragleave", "drop"]) document.addEventListener(type, showDrag);
document.addEventListener("drop", onChoose);
byId("file").addEventListener("change", onChoose);
for (const id of ["first-year", "last-year"]) byId(id).addEventListener("change", guarded("verdict", check));
byId("choices").addEventListener("submit", guarded("outcome", start));
byId("stop").addEventListener("click", onStop);

void guarded("outcome", async () => {
  await listRuns();
  await follow(await ask("job"));
})();
