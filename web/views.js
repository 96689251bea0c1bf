// Builds the parts of the page that hold users' text, which only ever enters as text nodes.

const LEVELS = ["error", "warning", "note"];

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function counted(count, noun) {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

export function tally(problems) {
  return LEVELS.map((level) => [problems.filter((problem) => problem.level === level).length, level])
    .filter(([count]) => count > 0)
    .map(([count, level]) => counted(count, level))
    .join(", ");
}

function problemItem({ level, at, problem, remedy }) {
  const parts = [at.sheet && `Sheet ${at.sheet}`, at.cell && `cell ${at.cell}`, at.option?.slice(2), at.path];
  const place = parts.filter(Boolean).join(", ") || (at.file ?? "").split("/").at(-1);
  return element(
    "li",
    { className: level },
    element("p", {}, element("span", { className: "level" }, level), " ", element("strong", {}, place)),
    element("p", {}, problem),
    element("p", { className: "hint" }, remedy),
  );
}

/** Errors are always in view. The rest is folded away when it is long. */
export function problemLists(problems) {
  return LEVELS.flatMap((level) => {
    const items = problems.filter((problem) => problem.level === level).map(problemItem);
    if (items.length === 0) return [];
    const list = element("ul", { className: "problems" }, ...items);
    if (level === "error") return [list];
    const open = level === "warning" && items.length <= 3;
    return [element("details", { open }, element("summary", {}, counted(items.length, level)), list)];
  });
}

export function scenarioChoice(value, checked) {
  return element("label", {}, element("input", { type: "checkbox", value, checked }), element("span", {}, value));
}

export function runLinks(name, reportClass = "") {
  const folder = `/runs/${encodeURIComponent(name)}`;
  const report = { href: `${folder}/report.html`, target: "_blank", className: `button ${reportClass}` };
  return element(
    "div",
    { className: "actions" },
    element("a", report, "Read the report"),
    element("a", { href: `${folder}/summary.csv`, download: "", className: "button" }, "Download the summary"),
  );
}

export function runItem(run, onResume) {
  const when = new Date(run.createdAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const about = element(
    "div",
    {},
    element("strong", {}, run.input),
    element("p", { className: "hint" }, `${when} · ${counted(run.trials, "trial")}`),
    element("p", { className: "hint" }, run.scenarios.join(", ")),
  );
  if (run.status === "complete") return element("li", {}, about, runLinks(run.name));
  const state =
    run.status === "running"
      ? ["Running"]
      : [
          `Stopped at ${Math.floor((100 * run.trialsDone) / run.trialsTotal)}%`,
          element("button", { type: "button", onclick: onResume }, "Resume"),
        ];
  return element("li", {}, about, element("div", { className: "actions" }, ...state));
}
