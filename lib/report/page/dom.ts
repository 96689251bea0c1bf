// Every string becomes a text node here. Nothing in the page is ever parsed as markup.
import { csvLine } from "../../input/csv-line.js";
import type { Row } from "../payload.js";
import { number } from "./words.js";

export type Child = Node | string | false | undefined;

const MOST_ROWS_SHOWN = 500;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export function svgElement(
  tag: keyof SVGElementTagNameMap,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

export function note(text: string): HTMLElement {
  return element("p", { class: "note" }, text);
}

/** A section's answer, which the top of the page repeats. */
export function lead(text: string): HTMLElement {
  return element("p", { class: "lead" }, text);
}

/** In place of an answer: what to give. Backticks mark what is to be typed. */
export function wanting(text: string): HTMLElement {
  const pieces = text.split("`").map((piece, index) => (index % 2 ? element("code", {}, piece) : piece));
  return element("p", { class: "wanting" }, ...pieces);
}

/** Nothing, if there is nothing to put in it. */
export function section(id: string, title: string, ...children: Child[]): HTMLElement | undefined {
  if (!children.some(Boolean)) return undefined;
  return element("section", { id }, element("h2", {}, title), ...children);
}

export function linkTo({ id, firstChild }: HTMLElement): HTMLElement {
  return element("a", { href: `#${id}` }, firstChild!.textContent!);
}

function slug(text: string): string {
  return text.toLowerCase().replaceAll(/[^\p{L}\p{N}]+/gu, "-");
}

export function selector(
  label: string,
  choices: readonly string[],
  chosen: number,
  onChange: (index: number) => void,
): HTMLElement {
  const options = choices.map((choice, index) => element("option", { value: String(index) }, choice));
  const select = element("select", { "aria-label": label }, ...options);
  select.selectedIndex = chosen;
  select.addEventListener("change", () => onChange(select.selectedIndex));
  return element("label", {}, element("span", {}, label), select);
}

const remembered = new Map<string, string>();

/** A selector above what it draws. The choice outlasts a change of scenario or point. */
export function choosing(
  label: string,
  choices: readonly string[],
  initial: number,
  draw: (index: number) => Child,
): HTMLElement | undefined {
  if (choices.length === 0) return undefined;
  const before = choices.indexOf(remembered.get(label) ?? "");
  const chosen = before < 0 ? Math.max(0, initial) : before;
  const drawn = element("div", {}, draw(chosen));
  const control = selector(label, choices, chosen, (index) => {
    remembered.set(label, choices[index]);
    drawn.replaceChildren(draw(index) || "");
  });
  return element("div", { class: "choosing" }, choices.length > 1 && control, drawn);
}

/** By column, what to show in place of a cell's text. */
type Renderers = Record<string, (text: string, row: number) => Node>;

export function table(label: string, rows: readonly Row[], renderers: Renderers = {}): HTMLElement {
  const columns = Object.keys(rows[0] ?? {});
  const alignments = columns.map((column) => (rows.some((row) => isFigure(row[column])) ? "number" : ""));
  const cells = (row: Row, at: number): HTMLElement[] =>
    columns.map((column, index) => {
      const value = row[column];
      const text = typeof value === "number" && !/^year$/i.test(column) ? number(value, 5) : String(value ?? "");
      return element(
        "td",
        { class: alignments[index] },
        Object.hasOwn(renderers, column) ? renderers[column](text, at) : text,
      );
    });
  const header = columns.map((column, index) => element("th", { scope: "col", class: alignments[index] }, column));
  const body = rows.slice(0, MOST_ROWS_SHOWN).map((row, at) => element("tr", {}, ...cells(row, at)));
  return element(
    "div",
    { class: "table", tabindex: "0", role: "region", "aria-label": label },
    element("table", {}, element("thead", {}, element("tr", {}, ...header)), element("tbody", {}, ...body)),
    rows.length > MOST_ROWS_SHOWN && note(`These are the first ${MOST_ROWS_SHOWN} of ${number(rows.length)} rows.`),
  );
}

function download(title: string, rows: readonly Row[]): void {
  const columns = Object.keys(rows[0]);
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column] ?? undefined))].map(csvLine);
  // Without the byte-order mark, Excel misreads names that are not in English.
  const href = URL.createObjectURL(new Blob(["\uFEFF", ...lines], { type: "text/csv" }));
  element("a", { href, download: `${slug(title)}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A chart with its data as a table and a download. Nothing, if there are no data. */
export function figure(
  title: string,
  caption: string,
  rows: readonly Row[],
  draw: () => Node,
): HTMLElement | undefined {
  if (rows.length === 0) return undefined;
  const details = element("details", {}, element("summary", {}, "Table"));
  details.addEventListener("toggle", () => details.append(table(title, rows)), { once: true });
  const chart = element("div", { class: "chart" }, draw());
  const drawing = chart.querySelector("svg:not([aria-hidden])");
  drawing?.setAttribute("role", "img");
  drawing?.setAttribute("aria-label", `${title}. The table below has its figures.`);
  chart
    .querySelector('[role="slider"]:not([aria-label])')
    ?.setAttribute("aria-label", `${title}. Arrow keys read its values.`);
  return element(
    "figure",
    {},
    captionOf(title, caption),
    chart,
    element("div", { class: "data" }, downloadButton(title, rows), details),
  );
}

/** A table that is shown at once. Nothing, if there are no rows. */
export function tableFigure(
  title: string,
  caption: string,
  rows: readonly Row[],
  renderers?: Renderers,
  downloaded = rows,
): Child {
  if (rows.length === 0) return undefined;
  const parts = [captionOf(title, caption), table(title, rows, renderers), downloadButton(title, downloaded)];
  return element("figure", { class: "figures" }, ...parts);
}

function captionOf(title: string, caption: string): HTMLElement {
  return element("figcaption", {}, element("h3", {}, title), caption !== "" && note(caption));
}

function downloadButton(title: string, rows: readonly Row[]): HTMLElement {
  const button = element("button", { type: "button", class: "link download" }, "Download CSV");
  button.addEventListener("click", () => download(title, rows));
  return button;
}

function isFigure(cell: unknown): boolean {
  return (
    typeof cell === "number" || (typeof cell === "string" && /^(–|[-<>]?[\d.,]+%?( (to|in) [\d.,]+%?)?)$/.test(cell))
  );
}
