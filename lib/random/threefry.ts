/** Holds the second output word of the latest `threefry` call, which would otherwise need an allocation. */
export const secondWord = new Int32Array(1);

/**
 * Threefry-2×32 with 13 rounds (Salmon, Moraes, Dror and Shaw, "Parallel random numbers: as easy as 1, 2, 3", 2011).
 * It maps a 64-bit key and a 64-bit counter to 64 random bits, so a draw needs no state and can be made in any order.
 */
export function threefry(key0: number, key1: number, counter0: number, counter1: number): number {
  const key2 = 0x1bd11bda ^ key0 ^ key1;
  let a = (counter0 + key0) | 0;
  let b = (counter1 + key1) | 0;

  b = ((b << 13) | (b >>> 19)) ^ (a = (a + b) | 0);
  b = ((b << 15) | (b >>> 17)) ^ (a = (a + b) | 0);
  b = ((b << 26) | (b >>> 6)) ^ (a = (a + b) | 0);
  b = ((b << 6) | (b >>> 26)) ^ (a = (a + b) | 0);
  a = (a + key1) | 0;
  b = (b + key2 + 1) | 0;

  b = ((b << 17) | (b >>> 15)) ^ (a = (a + b) | 0);
  b = ((b << 29) | (b >>> 3)) ^ (a = (a + b) | 0);
  b = ((b << 16) | (b >>> 16)) ^ (a = (a + b) | 0);
  b = ((b << 24) | (b >>> 8)) ^ (a = (a + b) | 0);
  a = (a + key2) | 0;
  b = (b + key0 + 2) | 0;

  b = ((b << 13) | (b >>> 19)) ^ (a = (a + b) | 0);
  b = ((b << 15) | (b >>> 17)) ^ (a = (a + b) | 0);
  b = ((b << 26) | (b >>> 6)) ^ (a = (a + b) | 0);
  b = ((b << 6) | (b >>> 26)) ^ (a = (a + b) | 0);
  a = (a + key0) | 0;
  b = (b + key1 + 3) | 0;

  secondWord[0] = ((b << 17) | (b >>> 15)) ^ (a = (a + b) | 0);
  return a;
}
