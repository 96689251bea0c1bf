import { both, DOUBLE, PAIR, sub, write } from "./pair";

const ONE_HIGH_WORD: i32 = 0x3ff00000;
const JUST_BELOW_ONE: f64 = 1 - f64.EPSILON / 2;

function mix(a: v128, b: v128, rotation: i32): v128 {
  return v128.xor(v128.or(i32x4.shl(b, rotation), i32x4.shr_u(b, 32 - rotation)), a);
}

/** `Stream.uniform` for four addresses at a time. See lib/random/threefry.ts for the rounds. */
export function fillUniforms(to: usize, key0: i32, key1: i32, firstWho: i32, when: i32, length: usize): void {
  const key2 = 0x1bd11bda ^ key0 ^ key1;
  const keys0 = i32x4.splat(key0);
  const keys1 = i32x4.splat(key1);
  const keys2 = i32x4.splat(key2);
  const start = i32x4.splat(when + key1);
  const injected1 = i32x4.splat(key2 + 1);
  const injected2 = i32x4.splat(key0 + 2);
  const injected3 = i32x4.splat(key1 + 3);
  let who = i32x4.add(i32x4.splat(firstWho), i32x4(0, 1, 2, 3));

  for (let at = to, end = to + length * DOUBLE; at < end; at += 2 * PAIR) {
    let a = i32x4.add(who, keys0);
    let b = start;
    who = i32x4.add(who, i32x4.splat(4));

    b = mix((a = i32x4.add(a, b)), b, 13);
    b = mix((a = i32x4.add(a, b)), b, 15);
    b = mix((a = i32x4.add(a, b)), b, 26);
    b = mix((a = i32x4.add(a, b)), b, 6);
    a = i32x4.add(a, keys1);
    b = i32x4.add(b, injected1);

    b = mix((a = i32x4.add(a, b)), b, 17);
    b = mix((a = i32x4.add(a, b)), b, 29);
    b = mix((a = i32x4.add(a, b)), b, 16);
    b = mix((a = i32x4.add(a, b)), b, 24);
    a = i32x4.add(a, keys2);
    b = i32x4.add(b, injected2);

    b = mix((a = i32x4.add(a, b)), b, 13);
    b = mix((a = i32x4.add(a, b)), b, 15);
    b = mix((a = i32x4.add(a, b)), b, 26);
    b = mix((a = i32x4.add(a, b)), b, 6);
    a = i32x4.add(a, keys0);
    b = i32x4.add(b, injected3);

    b = mix((a = i32x4.add(a, b)), b, 17);
    writeUniforms(at, a, b);
  }
}

/** The top 26 bits of each word make the fraction of a double between 1 and 2, which is then moved to (0, 1). */
function writeUniforms(to: usize, a: v128, b: v128): void {
  const high = v128.or(i32x4.shr_u(a, 12), i32x4.splat(ONE_HIGH_WORD));
  const low = v128.or(i32x4.shl(i32x4.shr_u(a, 6), 26), i32x4.shr_u(b, 6));
  write(to, sub(v128.shuffle<i32>(low, high, 0, 4, 1, 5), both(JUST_BELOW_ONE)));
  write(to + PAIR, sub(v128.shuffle<i32>(low, high, 2, 6, 3, 7), both(JUST_BELOW_ONE)));
}
