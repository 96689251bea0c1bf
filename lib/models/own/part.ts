import { partOf } from "../kit/part.js";
import { front } from "./front.js";
import { own } from "./model.js";
import { ROOT } from "./basics/parameters.js";

export const ownPart = partOf(own, {
  key: "model",
  field: "own",
  beginnings: [ROOT],
  front,
  loadReader: async () => (await import("./input/study.js")).reader,
});
