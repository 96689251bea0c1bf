// Lays out and draws one chain of campaign events.
import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel, type Point } from "@dagrejs/dagre";
import { svgElement } from "./dom.js";
import { signalsOf, type Step } from "./flow-graph.js";
import { shortened, wrapped } from "./words.js";

const LINE_HEIGHT = 15;
const LINE_LENGTH = 26;
const NAME_LENGTH = 34;
// Past either of these, the drawing scrolls both ways in a box no taller than the screen.
const LARGE = { width: 990, height: 1200 };
// In print a drawing may shrink to the page, but on a screen it scrolls before its text gets too small to read.
const LEAST_SCALE = 0.85;

interface Shape {
  kind: string;
  /** The first `boldLines` are the name. */
  lines: string[];
  boldLines: number;
  tooltip: string;
}

const ruler = document.createElement("canvas").getContext("2d")!;

function sizeOf({ lines, boldLines }: Shape): NodeLabel {
  const widths = lines.map((line, index) => {
    ruler.font = `${index < boldLines ? "bold " : ""}12px system-ui, sans-serif`;
    return ruler.measureText(line).width;
  });
  return { width: Math.max(...widths) + 20, height: LINE_HEIGHT * lines.length + 10 };
}

function stepShape({ flows }: Step): Shape {
  const name = wrapped(flows[0].name, LINE_LENGTH, 3);
  const year = Math.min(...flows.map(({ startYear }) => startYear));
  const when = `From ${year}${flows.length > 1 ? `, with ${flows.length - 1} like it` : ""}`;
  const { gives } = flows[0];
  const given = gives.length > 3 ? [...gives.slice(0, 2), `and ${gives.length - 2} more`] : gives;
  return {
    kind: "step",
    lines: [...name, ...given.map((one) => shortened(one, NAME_LENGTH)), when],
    boldLines: name.length,
    tooltip: [...flows.map((flow) => `${flow.name}, from ${flow.startYear}`), ...gives].join("\n"),
  };
}

function drawShape({ kind, lines, boldLines, tooltip }: Shape, { x, y, width, height }: NodeLabel): SVGElement {
  const texts = lines.map((line, index) => {
    const baseline = LINE_HEIGHT * (index + 1) + 1.5 - height / 2;
    return svgElement("text", { y: baseline, "font-weight": index < boldLines ? "bold" : "normal" }, line);
  });
  const box = svgElement("rect", { x: -width / 2, y: -height / 2, width, height, rx: kind === "step" ? 4 : 12 });
  const title = svgElement("title", {}, tooltip);
  return svgElement("g", { class: kind, transform: `translate(${x},${y})` }, title, box, ...texts);
}

/** On a shape's top or bottom. The layout's own ends may be on a side, whence an arrow would run behind a neighbour. */
function portOf({ x = 0, y = 0, width, height }: NodeLabel, towards: Point): Point {
  const reach = width / 4;
  return {
    x: x + Math.max(-reach, Math.min(reach, (towards.x - x) / 4)),
    y: y + (Math.sign(towards.y - y) * height) / 2,
  };
}

/** A curve that rounds each corner, with a head at its end. */
function drawArrow(from: NodeLabel, to: NodeLabel, route: readonly Point[]): SVGElement {
  const corners = route.slice(1, -1);
  const points = [portOf(from, corners[0]), ...corners, portOf(to, corners.at(-1)!)];
  const [before, end] = points.slice(-2);
  const bends = corners.map(({ x, y }, index) => {
    const next = points[index + 2];
    return `Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}`;
  });
  const degrees = (Math.atan2(end.y - before.y, end.x - before.x) * 180) / Math.PI;
  return svgElement(
    "g",
    { class: end.y < points[0].y ? "arrow back" : "arrow" },
    svgElement("path", { d: `M${points[0].x},${points[0].y}${bends.join("")}L${end.x},${end.y}` }),
    svgElement("polygon", {
      points: "0,0 -8,-3.5 -8,3.5",
      transform: `translate(${end.x},${end.y}) rotate(${degrees})`,
    }),
  );
}

/** `kindOf` gives a signal's CSS classes. */
export function drawChain(steps: readonly Step[], kindOf: (signal: string) => string): SVGElement {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ nodesep: 14, edgesep: 10, ranksep: 36, marginx: 6, marginy: 6 });
  const shapes = new Map<string, Shape>();
  const add = (id: string, shape: Shape): void => {
    shapes.set(id, shape);
    graph.setNode(id, sizeOf(shape));
  };
  // Ids are numbered, since the library keeps them as an object's keys and a signal may have any name.
  const signals = [...new Set(steps.flatMap(signalsOf))];
  const idOf = (signal: string): string => `signal${signals.indexOf(signal)}`;
  // The layout breaks loops by walking from the first nodes, so those where people come in are added first.
  const raised = new Set(steps.flatMap(({ raises }) => raises));
  const addSignal = (signal: string): void =>
    add(idOf(signal), { kind: kindOf(signal), lines: wrapped(signal, NAME_LENGTH, 3), boldLines: 0, tooltip: signal });
  signals.filter((signal) => !raised.has(signal)).forEach(addSignal);
  for (const [index, step] of steps.entries()) add(`step${index}`, stepShape(step));
  raised.forEach(addSignal);
  for (const [index, step] of steps.entries()) {
    for (const signal of step.hears) graph.setEdge(idOf(signal), `step${index}`, {});
    for (const signal of step.raises) graph.setEdge(`step${index}`, idOf(signal), {});
  }
  layout(graph);

  const { width = 0, height = 0 } = graph.graph();
  return svgElement(
    "svg",
    {
      class: width > LARGE.width || height > LARGE.height ? "large" : "",
      viewBox: `0 0 ${width} ${height}`,
      width,
      "aria-hidden": "true",
      style: `--least:${LEAST_SCALE * width}px`,
    },
    ...graph.edges().map((edge) => drawArrow(graph.node(edge.v), graph.node(edge.w), graph.edge(edge).points!)),
    ...[...shapes].map(([id, shape]) => drawShape(shape, graph.node(id))),
  );
}
