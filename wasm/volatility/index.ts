// The estimates θ of four replications at once, one in each lane. shaders/volatility/smooth.wgsl mirrors it.
import { philox4, philoxLookUps } from "./philox";

const CELLS = 65536;
const TAIL_CELLS: u16 = 16;
const MAX_WINDOWS = 256;
const TAIL_STREAM = 1;

let key0: u32;
let key1: u32;
let windowCount: i32;
/** Philox calls for one series, each good for eight lags. */
let calls: i32;
/** Length, η, η⁸ and scale of each window. */
let windows: usize;
let words: usize;
let sizes: usize;
let rows: usize;
/** At a fixed address, which spares every look-up an addition. The windows follow it. */
const TABLE = memory.data(8 * CELLS + 16 * MAX_WINDOWS, 16);
/** Eight vectors of ones, and then eight of zeros. */
const MASKS = memory.data(256, 16);
const tailWords = memory.data(64, 16);

export function configure(firstKey: u32, secondKey: u32, count: i32, longest: i32, maxRows: i32): usize {
  key0 = firstKey;
  key1 = secondKey;
  windowCount = count;
  calls = (longest + 7) >> 3;
  windows = TABLE + 8 * CELLS;
  words = heap.alloc(64 * (calls + 1));
  sizes = heap.alloc(128 * (calls + 1));
  rows = heap.alloc(4 * (count + 1) * (maxRows + 4));
  memory.fill(MASKS, 0xff, 128);
  return TABLE;
}

/** Redraws those of a word's two lags that fell in the tail. */
function refineTail(word: i32, replications: v128): void {
  for (let half = 0; half < 8; half++) {
    if (load<u16>(words + 16 * word + 2 * half) >= TAIL_CELLS) continue;
    const lag = 2 * word + (half & 1);
    const lane = 4 * (half >> 1);
    philox4(tailWords, key0, key1, i32x4.splat(lag), i32x4.splat(TAIL_STREAM), replications, i32x4.splat(0));
    store<f32>(sizes + 16 * lag + lane, load<f32>(TABLE + 4 * (CELLS + load<u16>(tailWords + lane))));
  }
}

/** Fills `sizes` with |ε|^(2p), newest first. A word's low half is the newer of its two lags. */
function drawSizes(replications: v128): void {
  const end = words + 64 * calls;
  philoxLookUps(words, key0, key1, replications, calls, TABLE, sizes);
  let lowest = i16x8.splat(-1);
  for (let at = words; at < end; at += 64) {
    const firstTwo = i16x8.min_u(v128.load(at), v128.load(at, 16));
    lowest = i16x8.min_u(lowest, i16x8.min_u(firstTwo, i16x8.min_u(v128.load(at, 32), v128.load(at, 48))));
  }
  if (!hasTail(lowest)) return;
  for (let word = 0; word < 4 * calls; word++) {
    if (hasTail(v128.load(words + 16 * word))) refineTail(word, replications);
  }
}

function hasTail(cells: v128): bool {
  return v128.any_true(i16x8.sub_sat_u(i16x8.splat(TAIL_CELLS), cells));
}

function decayAndAdd(sum: v128, decay: v128, next: v128): v128 {
  return f32x4.add(f32x4.mul(sum, decay), next);
}

/** Horner's rule on eight interleaved sums, which the processor can advance side by side. */
function thetaOf(window: usize): v128 {
  const length = load<i32>(window);
  const stride = v128.load32_splat(window, 8);
  const newest = sizes;
  const spare = length & 7;
  const masks = MASKS + 128 - 16 * spare;
  let at = newest + 16 * (length - spare);
  let s0 = v128.and(v128.load(at), v128.load(masks));
  let s1 = v128.and(v128.load(at, 16), v128.load(masks, 16));
  let s2 = v128.and(v128.load(at, 32), v128.load(masks, 32));
  let s3 = v128.and(v128.load(at, 48), v128.load(masks, 48));
  let s4 = v128.and(v128.load(at, 64), v128.load(masks, 64));
  let s5 = v128.and(v128.load(at, 80), v128.load(masks, 80));
  let s6 = v128.and(v128.load(at, 96), v128.load(masks, 96));
  let s7 = f32x4.splat(0);
  if (at > newest) {
    // The exit lies between the two halves, or V8 would load all eight first and run out of registers.
    while (true) {
      at -= 128;
      s0 = decayAndAdd(s0, stride, v128.load(at));
      s1 = decayAndAdd(s1, stride, v128.load(at, 16));
      s2 = decayAndAdd(s2, stride, v128.load(at, 32));
      s3 = decayAndAdd(s3, stride, v128.load(at, 48));
      if (at === newest) break;
      s4 = decayAndAdd(s4, stride, v128.load(at, 64));
      s5 = decayAndAdd(s5, stride, v128.load(at, 80));
      s6 = decayAndAdd(s6, stride, v128.load(at, 96));
      s7 = decayAndAdd(s7, stride, v128.load(at, 112));
    }
    s4 = decayAndAdd(s4, stride, v128.load(at, 64));
    s5 = decayAndAdd(s5, stride, v128.load(at, 80));
    s6 = decayAndAdd(s6, stride, v128.load(at, 96));
    s7 = decayAndAdd(s7, stride, v128.load(at, 112));
  }
  const eta = v128.load32_splat(window, 4);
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
