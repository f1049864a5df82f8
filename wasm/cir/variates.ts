// The random words of a whole path, and src/base/numeric/variates.ts on them.
import { philox4 } from "../volatility/philox";
import { add, both, cubic, div, doubles, log, mul, mulAdd, sub } from "./pairs";

const CENTRE_ABOVE = memory.data<f64>([3.3871327179, 50.434271938, 159.29113202, 59.10937472]);
const CENTRE_BELOW = memory.data<f64>([1, 17.895169469, 78.757757664, 67.1875636]);
const TAIL_ABOVE = memory.data<f64>([1.4234372777, 2.75681539, 1.3067284816, 0.17023821103]);
const TAIL_BELOW = memory.data<f64>([1, 0.7370016425, 0.12021132975, 0]);
const NUMBERS = memory.data<f64>([0.5, 1.0 / 4294967296, 1.0 / 8388608, 0.180625, 1.6]);
const MASKS = memory.data<u32>([0x7fffffff, 0x7fffffff, 0, 0x80000000]);
/** Without its sign, a word under this has a tail probability under 0.075. */
const TAIL_END: u32 = 322122547;

let key0: u32;
let key1: u32;
let words: usize;
let tails: usize;

export function configureVariates(firstKey: u32, secondKey: u32, positions: i32): void {
  key0 = firstKey;
  key1 = secondKey;
  words = doubles(2 * positions);
  tails = doubles(positions);
}

/** The words of four positions from `first` on: their first words, then their second, and so on. */
export function drawQuartet(out: usize, replication: u32, first: i32, stream: i32): void {
  const positions = i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3));
  philox4(out, key0, key1, positions, i32x4.splat(stream), i32x4.splat(replication), i32x4.splat(0));
}

export function drawWords(replication: u32, stream: i32, positions: i32): void {
  for (let first = 0; first < positions; first += 4) drawQuartet(words + 16 * first, replication, first, stream);
}

/** Where `drawWords` put a position's word 0, 1, 2 or 3. */
export function wordAt(position: i32, word: i32): usize {
  return words + 16 * ((position & ~3) + word) + 4 * (position & 3);
}

/** Like the functions below, of the words in the two lowest lanes. */
export function uniformsOf(pair: v128): v128 {
  return mul(add(f64x2.convert_low_i32x4_s(i32x4.shr_u(pair, 9)), both(NUMBERS, 0)), both(NUMBERS, 2));
}

function tailsOf(pair: v128): v128 {
  const sizes = f64x2.convert_low_i32x4_s(v128.and(pair, both(MASKS, 0)));
  return mul(add(sizes, both(NUMBERS, 0)), both(NUMBERS, 1));
}

function signed(sizes: v128, pair: v128): v128 {
  return v128.xor(sizes, v128.and(i64x2.extend_low_i32x4_s(pair), both(MASKS, 1)));
}

function ratio(above: usize, below: usize, x: v128): v128 {
  const square = mul(x, x);
  return div(inline.always(cubic(above, x, square)), inline.always(cubic(below, x, square)));
}

function centralNormalsOf(pair: v128): v128 {
  const q = sub(both(NUMBERS, 0), inline.always(tailsOf(pair)));
  const r = mulAdd(f64x2.neg(q), q, both(NUMBERS, 3));
  return inline.always(signed(mul(q, inline.always(ratio(CENTRE_ABOVE, CENTRE_BELOW, r))), pair));
}

function tailNormalsOf(pair: v128): v128 {
  const r = sub(f64x2.sqrt(f64x2.neg(inline.always(log(inline.always(tailsOf(pair)))))), both(NUMBERS, 4));
  return inline.always(signed(inline.always(ratio(TAIL_ABOVE, TAIL_BELOW, r)), pair));
}

function isTail(word: u32): bool {
  return (word & 0x7fffffff) < TAIL_END;
}

export function normalOf(word: u32): f64 {
  const pair = i32x4.splat(word);
  return f64x2.extract_lane(isTail(word) ? tailNormalsOf(pair) : centralNormalsOf(pair), 0);
}

/** The normal variate of one word of every position. The tails are listed and done afterwards, which needs no branch. */
export function fillNormals(out: usize, word: i32, positions: i32): void {
  const list = tails;
  let end = list;
  for (let position = 0; position < positions; position += 2) {
    const at = inline.always(wordAt(position, word));
    v128.store(out + 8 * position, inline.always(centralNormalsOf(v128.load64_zero(at))));
    store<i32>(end, position);
    end += 4 * usize(isTail(load<u32>(at)));
    store<i32>(end, position + 1);
    end += 4 * usize(isTail(load<u32>(at, 4)));
  }
  if (end > list) store<i32>(end, load<i32>(list));
  for (let entry = list; entry < end; entry += 8) {
    const one = load<i32>(entry);
    const other = load<i32>(entry, 4);
    const pair = v128.load32_lane(
      inline.always(wordAt(other, word)),
      v128.load32_zero(inline.always(wordAt(one, word))),
      1,
    );
    const normals = inline.always(tailNormalsOf(pair));
    v128.store64_lane(out + 8 * one, normals, 0);
    v128.store64_lane(out + 8 * other, normals, 1);
  }
}
