// The estimates θ of four replications at once, one in each lane. shaders/volatility/smooth.wgsl mirrors it.
import { philox4, philoxRun } from "./philox";

const CELLS: usize = 65536;
const TAIL_CELLS: u16 = 16;
const TAIL_STREAM = 1;

let key0: u32;
let key1: u32;
let windowCount: i32;
/** Philox calls for one series, each good for eight lags. */
let calls: i32;
let table: usize;
/** Length, η, η⁸ and scale of each window. */
let windows: usize;
let words: usize;
let sizes: usize;
let rows: usize;
const tailWords = memory.data(64, 16);

export function configure(firstKey: u32, secondKey: u32, count: i32, longest: i32, maxRows: i32): usize {
  key0 = firstKey;
  key1 = secondKey;
  windowCount = count;
  calls = (longest + 7) >> 3;
  table = heap.alloc(8 * CELLS + 16 * count);
  windows = table + 8 * CELLS;
  words = heap.alloc(64 * (calls + 1));
  sizes = heap.alloc(128 * (calls + 1));
  rows = heap.alloc(4 * (count + 1) * (maxRows + 4));
  return table;
}

function lookUp(cells: usize, means: usize): v128 {
  let found = v128.load32_zero(means + (usize(load<u16>(cells)) << 2));
  found = v128.load32_lane(means + (usize(load<u16>(cells, 4)) << 2), found, 1);
  found = v128.load32_lane(means + (usize(load<u16>(cells, 8)) << 2), found, 2);
  return v128.load32_lane(means + (usize(load<u16>(cells, 12)) << 2), found, 3);
}

/** Redraws those of a word's two lags that fell in the tail. */
function refineTail(word: i32, replications: v128): void {
  for (let half = 0; half < 8; half++) {
    if (load<u16>(words + 16 * word + 2 * half) >= TAIL_CELLS) continue;
    const lag = 2 * word + (half & 1);
    const lane = 4 * (half >> 1);
    philox4(tailWords, key0, key1, i32x4.splat(lag), i32x4.splat(TAIL_STREAM), replications, i32x4.splat(0));
    store<f32>(sizes + 16 * lag + lane, load<f32>(table + 4 * (CELLS + load<u16>(tailWords + lane))));
  }
}

/** Fills `sizes` with |ε|^(2p), newest first. A word's low half is the newer of its two lags. */
function drawSizes(replications: v128): void {
  const from = words;
  const to = sizes;
  const means = table;
  philoxRun(from, key0, key1, replications, calls);
  for (let word = 0, end = 4 * calls; word < end; word++) {
    const cells = from + 16 * word;
    v128.store(to + 32 * word, inline.always(lookUp(cells, means)));
    v128.store(to + 32 * word, inline.always(lookUp(cells + 2, means)), 16);
    if (v128.any_true(i16x8.sub_sat_u(i16x8.splat(TAIL_CELLS), v128.load(cells)))) refineTail(word, replications);
  }
}

function decayAndAdd(sum: v128, decay: v128, next: v128): v128 {
  return f32x4.add(f32x4.mul(sum, decay), next);
}

/** Horner's rule on eight interleaved sums, which the processor can advance side by side. */
function thetaOf(window: usize): v128 {
  const length = i32(load<f32>(window));
  const eta = v128.load32_splat(window, 4);
  const stride = v128.load32_splat(window, 8);
  const newest = sizes;
  const spare = length & 7;
  const zero = f32x4.splat(0);
  let at = newest + 16 * (length - spare);
  let s0 = spare > 0 ? v128.load(at) : zero;
  let s1 = spare > 1 ? v128.load(at, 16) : zero;
  let s2 = spare > 2 ? v128.load(at, 32) : zero;
  let s3 = spare > 3 ? v128.load(at, 48) : zero;
  let s4 = spare > 4 ? v128.load(at, 64) : zero;
  let s5 = spare > 5 ? v128.load(at, 80) : zero;
  let s6 = spare > 6 ? v128.load(at, 96) : zero;
  let s7 = zero;
  while (at > newest) {
    at -= 128;
    s0 = decayAndAdd(s0, stride, v128.load(at));
    s1 = decayAndAdd(s1, stride, v128.load(at, 16));
    s2 = decayAndAdd(s2, stride, v128.load(at, 32));
    s3 = decayAndAdd(s3, stride, v128.load(at, 48));
    s4 = decayAndAdd(s4, stride, v128.load(at, 64));
    s5 = decayAndAdd(s5, stride, v128.load(at, 80));
    s6 = decayAndAdd(s6, stride, v128.load(at, 96));
    s7 = decayAndAdd(s7, stride, v128.load(at, 112));
  }
  const square = f32x4.mul(eta, eta);
  const newer = decayAndAdd(decayAndAdd(s3, eta, s2), square, decayAndAdd(s1, eta, s0));
  const older = decayAndAdd(decayAndAdd(s7, eta, s6), square, decayAndAdd(s5, eta, s4));
  return f32x4.mul(decayAndAdd(older, f32x4.mul(square, square), newer), v128.load32_splat(window, 12));
}

/** The status column is never written, and stays 0. */
export function simulate(first: u32, count: i32): usize {
  const rowBytes = 4 * (windowCount + 1);
  for (let row = 0; row < count; row += 4) {
    drawSizes(i32x4.add(i32x4.splat(first + row), i32x4(0, 1, 2, 3)));
    for (let k = 0; k < windowCount; k++) {
      const theta = thetaOf(windows + 16 * k);
      const at = rows + row * rowBytes + 4 * k;
      v128.store32_lane(at, theta, 0);
      v128.store32_lane(at + rowBytes, theta, 1);
      v128.store32_lane(at + 2 * rowBytes, theta, 2);
      v128.store32_lane(at + 3 * rowBytes, theta, 3);
    }
  }
  return rows;
}
