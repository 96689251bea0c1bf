import { expect, it } from "vitest";
import { secondWord, threefry } from "../../lib/random/threefry.js";

// The lines for threefry2x32 with 13 rounds in Random123's kat_vectors.
it.each([
  { counter: [0, 0], key: [0, 0], output: [0x9d1c5ec6, 0x8bd50731] },
  { counter: [0xffffffff, 0xffffffff], key: [0xffffffff, 0xffffffff], output: [0xfd36d048, 0x2d17272c] },
  { counter: [0x243f6a88, 0x85a308d3], key: [0x13198a2e, 0x03707344], output: [0xba3e4725, 0xf27d669e] },
])("gives Random123's known answer for the counter $counter", ({ counter, key, output }) => {
  const firstWord = threefry(key[0] | 0, key[1] | 0, counter[0] | 0, counter[1] | 0);
  expect([firstWord >>> 0, secondWord[0] >>> 0]).toEqual(output);
});
