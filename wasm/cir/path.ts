// The paths of src/models/cir/path.ts, and resampled ones. All that is random is drawn first, several steps at a time.
import { doubles, exp, log, mul, mulAdd, splat } from "./pairs";
import { drawQuartet, drawWords, fillNormals, normalOf, uniformsOf, wordAt } from "./variates";

let steps: i32;
let c: f64;
let phi: f64;
let shape: f64;
let start: f64;
let minRate: f64;
let centre: f64;
let spread: f64;
let boost: f64;
let retries: i32;
/** 0 where a normal squared carries the rate over, with no jump. */
let jumpStream: i32;
let pool: usize;
let poolSize: u32 = 0;
let normals: usize;
let gammas: usize;
let secondNormals: usize;
let doubtful: usize;
const retryWords = memory.data(64, 16);

export function configurePath(count: i32, lawC: f64, pull: f64, lawShape: f64, firstRate: f64, lowest: f64): void {
  steps = count;
  c = lawC;
  phi = 1 - pull;
  shape = lawShape;
  start = firstRate;
  minRate = lowest;
}

export function configureGamma(planCentre: f64, planSpread: f64, planBoost: f64, tries: i32, stream: i32): void {
  centre = planCentre;
  spread = planSpread;
  boost = planBoost;
  retries = tries;
  jumpStream = stream;
  normals = doubles(steps);
  gammas = doubles(steps);
  secondNormals = doubles(steps);
  doubtful = doubles(steps);
}

/** Turns to the resampled null, and returns where its pool is to be written. */
export function configurePool(size: i32): usize {
  poolSize = size;
  pool = doubles(size);
  return pool;
}

function uniformAt(word: usize): f64 {
  return f64x2.extract_lane(inline.always(uniformsOf(v128.load32_zero(word))), 0);
}

/** (1 + t)³ for the first t that Marsaglia and Tsang's test accepts. */
function acceptedCube(replication: u32, position: i32): f64 {
  let z = load<f64>(secondNormals + 8 * position);
  let uniform = uniformAt(wordAt(position, 2));
  for (let retry = 1; retry <= retries; retry++) {
    const t = spread * z;
    if (t > -1) {
      const cube = (1 + t) * (1 + t) * (1 + t);
      if (uniform < 1 - 0.0331 * z * z * z * z) return cube;
      if (Math.log(uniform) < 3 * centre * (Math.log1p(t) - t * (1 - t * (0.5 - t / 3)))) return cube;
    }
    drawQuartet(retryWords, replication, position, retry);
    z = normalOf(load<u32>(retryWords, 16));
    uniform = uniformAt(retryWords + 32);
  }
  return 1;
}

function fillGammas(replication: u32): void {
  const one = splat(1);
  const squeeze = splat(-0.0331);
  let end = doubtful;
  fillNormals(secondNormals, 1, steps);
  for (let position = 0; position < steps; position += 2) {
    const z = v128.load(secondNormals + 8 * position);
    const root = mulAdd(splat(spread), z, one);
    const square = mul(z, z);
    const uniforms = inline.always(uniformsOf(v128.load64_zero(inline.always(wordAt(position, 2)))));
    // The squeeze fails for any t ≤ −1, since the centre is at least 2/3.
    const unsure = i64x2.bitmask(f64x2.ge(uniforms, mulAdd(mul(square, square), squeeze, one)));
    v128.store(gammas + 8 * position, mul(mul(root, root), root));
    store<i32>(end, position);
    end += 4 * (unsure & 1);
    store<i32>(end, position + 1);
    end += 2 * (unsure & 2);
  }
  for (let entry = doubtful; entry < end; entry += 4) {
    const position = load<i32>(entry);
    store<f64>(gammas + 8 * position, acceptedCube(replication, position));
  }
  // Apart, the two loops are short enough for the processor to overlap their turns.
  const powers = secondNormals;
  for (let position = 0; boost > 0 && position < steps; position += 2) {
    const uniforms = inline.always(uniformsOf(v128.load64_zero(inline.always(wordAt(position, 3)))));
    v128.store(powers + 8 * position, mul(splat(boost), inline.always(log(uniforms))));
  }
  for (let at: usize = 0; at < usize(8 * steps); at += 16) {
    const gamma = mul(splat(centre), v128.load(gammas + at));
    v128.store(gammas + at, boost > 0 ? mul(gamma, inline.always(exp(v128.load(powers + at)))) : gamma);
  }
}

function storeRate(rates: usize, position: i32, scaled: f64): void {
  const rate = scaled / c;
  store<f64>(rates + 8 * (steps - 1 - position), rate > minRate ? rate : minRate);
}

function walkExact(rates: usize, replication: u32): void {
  drawWords(replication, 0, steps);
  fillNormals(normals, 0, steps);
  fillGammas(replication);
  if (jumpStream > 0) {
    drawWords(replication, jumpStream, steps);
    fillNormals(secondNormals, 1, steps);
  }
  let twiceU = 2 * phi * c * start;
  for (let position = 0; position < steps; position++) {
    let gamma = load<f64>(gammas + 8 * position);
    if (jumpStream > 0) twiceU += 2 * Math.log(uniformAt(wordAt(position, 0)));
    let square: f64 = 0;
    if (jumpStream === 0 || twiceU > 0) {
      const root = load<f64>(normals + 8 * position) + Math.sqrt(twiceU);
      const second = jumpStream > 0 ? load<f64>(secondNormals + 8 * position) : 0;
      square = root * root;
      gamma += 0.5 * second * second;
    }
    twiceU = phi * square + 2 * phi * gamma;
    inline.always(storeRate(rates, position, 0.5 * square + gamma));
  }
}

function walkResampled(rates: usize, replication: u32): void {
  drawWords(replication, 0, (steps + 3) >> 2);
  let scaled = c * start;
  for (let position = 0; position < steps; position++) {
    const word = load<u32>(inline.always(wordAt(position >> 2, position & 3)));
    const innovation = load<f64>(pool + 8 * usize((u64(word) * u64(poolSize)) >> 32));
    scaled = Math.abs(shape + phi * scaled + innovation * Math.sqrt(shape + 2 * phi * scaled));
    inline.always(storeRate(rates, position, scaled));
  }
}

/** Fills `rates`, newest first. */
export function walk(rates: usize, replication: u32): void {
  store<f64>(rates + 8 * steps, start);
  if (poolSize > 0) walkResampled(rates, replication);
  else walkExact(rates, replication);
}
