// The standard normal quantile, by Wichura's algorithm AS 241 (1988).
import { add, atMost, both, div, DOUBLE, first, mul, Pair, PAIR, read, sub, write } from "./pair";
import { logOfPair } from "./portable-math";

const CENTRE: f64 = 0.425;

// Draws in the tails are set aside and done together, since a branch for each would often be mispredicted.
const CHUNK: usize = 512;
const tailPlaces = memory.data(4 * (<i32>CHUNK + 1), 16);
const tailValues = memory.data(8 * (<i32>CHUNK + 1), 16);

// Coefficients, highest power first. They are read from memory because Node 24 rebuilds a constant at every use.
const CENTRE_ABOVE = memory.data<f64>([
  2509.0809287301227, 33430.57558358813, 67265.7709270087, 45921.95393154987, 13731.69376550946, 1971.5909503065513,
  133.14166789178438, 3.3871328727963665,
]);
const CENTRE_BELOW = memory.data<f64>([
  5226.495278852854, 28729.085735721943, 39307.89580009271, 21213.794301586597, 5394.196021424751, 687.1870074920579,
  42.31333070160091, 1,
]);
const NEAR_TAIL_ABOVE = memory.data<f64>([
  7.745450142783414e-4, 0.022723844989269184, 0.2417807251774506, 1.2704582524523684, 3.6478483247632045,
  5.769497221460691, 4.630337846156546, 1.4234371107496835,
]);
const NEAR_TAIL_BELOW = memory.data<f64>([
  1.0507500716444169e-9, 5.475938084995345e-4, 0.015198666563616457, 0.14810397642748008, 0.6897673349851,
  1.6763848301838038, 2.053191626637759, 1,
]);
const FAR_TAIL_ABOVE = memory.data<f64>([
  2.0103343992922881e-7, 2.7115555687434876e-5, 0.0012426609473880784, 0.026532189526576124, 0.29656057182850487,
  1.7848265399172913, 5.463784911164114, 6.657904643501103,
]);
const FAR_TAIL_BELOW = memory.data<f64>([
  2.0442631033899397e-15, 1.421511758316446e-7, 1.8463183175100548e-5, 7.868691311456133e-4, 0.014875361290850615,
  0.1369298809227358, 0.599832206555888, 1,
]);

function line(x: Pair, coefficients: usize): Pair {
  return add(mul(v128.load_splat<f64>(coefficients), x), v128.load_splat<f64>(coefficients + DOUBLE));
}

/** Of degree 7, by Estrin's scheme, whose steps wait less for each other than Horner's. */
function polynomial(x: Pair, coefficients: usize): Pair {
  const square = mul(x, x);
  const higher = add(mul(line(x, coefficients), square), line(x, coefficients + PAIR));
  const lower = add(mul(line(x, coefficients + 2 * PAIR), square), line(x, coefficients + 3 * PAIR));
  return add(mul(higher, mul(square, square)), lower);
}

function ratio(x: Pair, above: usize, below: usize): Pair {
  return div(polynomial(x, above), polynomial(x, below));
}

/** `q` is the probability less one half. */
function centralQuantile(q: Pair): Pair {
  return mul(q, ratio(sub(both(0.180625), mul(q, q)), CENTRE_ABOVE, CENTRE_BELOW));
}

function tailQuantile(p: Pair): Pair {
  const r = f64x2.sqrt(f64x2.neg(logOfPair(atMost(p, sub(both(1), p)))));
  const isFar = f64x2.gt(r, both(5));
  let size = ratio(sub(r, both(1.6)), NEAR_TAIL_ABOVE, NEAR_TAIL_BELOW);
  if (v128.any_true(isFar)) size = v128.bitselect(ratio(sub(r, both(5)), FAR_TAIL_ABOVE, FAR_TAIL_BELOW), size, isFar);
  return v128.bitselect(f64x2.neg(size), size, f64x2.lt(p, both(0.5)));
}

export function normalQuantile(p: f64): f64 {
  return first(abs(p - 0.5) > CENTRE ? tailQuantile(both(p)) : centralQuantile(both(p - 0.5)));
}

export function toTruncatedNormals(uniforms: usize, mass: f64, length: usize): void {
  const end = uniforms + length * DOUBLE;
  for (let start = uniforms; start < end; start += CHUNK * DOUBLE) {
    const tails = convertCentre(start, min(end, start + CHUNK * DOUBLE), both(mass));
    for (let at: usize = 0; at < tails * DOUBLE; at += PAIR)
      write(tailValues + at, tailQuantile(read(tailValues + at)));
    for (let tail: usize = 0; tail < tails; tail++) {
      store<f64>(load<usize>(tailPlaces + 4 * tail), load<f64>(tailValues + DOUBLE * tail));
    }
  }
}

/** Gives the number of probabilities that it set aside. */
function convertCentre(start: usize, end: usize, mass: Pair): usize {
  const half = both(0.5);
  const centre = both(CENTRE);
  let tails: usize = 0;
  for (let at = start; at < end; at += PAIR) {
    const p = add(half, mul(sub(read(at), half), mass));
    const q = sub(p, half);
    const inTail = i64x2.bitmask(f64x2.gt(f64x2.abs(q), centre));
    write(at, q);
    // Each is written down, and is kept only if the count moves past it.
    store<usize>(tailPlaces + 4 * tails, at);
    v128.store_lane<f64>(tailValues + DOUBLE * tails, p, 0);
    tails += inTail & 1;
    store<usize>(tailPlaces + 4 * tails, at + DOUBLE);
    v128.store_lane<f64>(tailValues + DOUBLE * tails, p, 1);
    tails += inTail >> 1;
  }
  for (let at = start; at < end; at += PAIR) write(at, centralQuantile(read(at)));
  return tails;
}
