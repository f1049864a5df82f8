import { EngineError } from "../base/errors.js";
import { type DrawLayout, STATUS } from "../lcp/layout.js";
import { layoutOf } from "../models/model.js";
import type { BackendInfo, Job, Simulator } from "./backend.js";

/** A likelihood with several maxima may send single precision to another one now and then. */
const MIN_AGREEING_SHARE = 0.75;

const TAIL_DRAWS = 1000;
const TAIL_BATCH = 250;
/** The largest statistics that are compared: so many at each step, and so many in all, at least. */
const TAIL_PER_STEP = 3;
const TAIL_IN_ALL = 12;
const TAIL_TOLERANCE = 0.02;
/** Single precision can flip a count or a rejection step, which makes another series of a few draws. */
const MIN_AGREEING_IN_TAIL = 0.5;

type Agrees = (onGpu: number, onCpu: number) => boolean;
/** One draw's statistic at each step. */
type Pair = Record<"gpu" | "cpu", number[]>;

/** Whether a GPU gave up on the draw at `at`, left a number in it that is not finite, or never wrote it. */
export function hasFailed(rows: Float32Array, at: number, width: number): boolean {
  let sum = 0;
  for (let column = 0; column < width; column++) sum += rows[at + column];
  return sum === 0 || !Number.isFinite(sum) || rows[at + width - 1] === STATUS.FAILED;
}

function figuresOf(layout: DrawLayout, rows: Float32Array, at: number): number[][] {
  const steps = Array.from({ length: layout.steps }, (_, index) => index + 1);
  return [steps.map((k) => layout.statistic(rows, at, k)), steps.map((k) => layout.risk(rows, at, k))];
}

/** The draws that the GPU finished, in batches that keep each submit short. */
async function pairedDraws(simulator: Simulator, cpu: Pick<Simulator, "run">, layout: DrawLayout): Promise<Pair[]> {
  const width = layout.columns.length;
  const pairs: Pair[] = [];
  for (let first = 0; first < TAIL_DRAWS; ) {
    const ideal = simulator.idealBatch?.() ?? TAIL_BATCH;
    const count = Math.min(TAIL_DRAWS - first, TAIL_BATCH, simulator.pacing.largestBatch, ideal);
    const [onGpu, onCpu] = await Promise.all([simulator, cpu].map((each) => each.run({ first, count })));
    for (let at = 0; at < onCpu.length; at += width) {
      if (hasFailed(onGpu, at, width)) continue;
      pairs.push({ gpu: figuresOf(layout, onGpu, at)[0], cpu: figuresOf(layout, onCpu, at)[0] });
    }
    first += count;
  }
  return pairs;
}

/** Among the statistics that are largest on one `side`. */
function agreeingInTail(pairs: Pair[], side: keyof Pair, steps: number, agrees: Agrees): number {
  const count = Math.max(TAIL_PER_STEP, Math.ceil(TAIL_IN_ALL / steps));
  const verdicts = Array.from({ length: steps }, (_, k) =>
    [...pairs]
      .sort((one, other) => other[side][k] - one[side][k])
      .slice(0, count)
      .map(({ gpu, cpu }) => agrees(gpu[k], cpu[k]) || Math.abs(gpu[k] / cpu[k] - 1) <= TAIL_TOLERANCE),
  ).flat();
  return verdicts.filter(Boolean).length / verdicts.length;
}

/** Critical values come from the tail, where a user's WGSL can be wrong though nearly every draw is right. */
async function compareTails(simulator: Simulator, job: Job, cpu: Pick<Simulator, "run">, agrees: Agrees) {
  const layout = layoutOf(job);
  const pairs = await pairedDraws(simulator, cpu, layout);
  const share = Math.min(...(["gpu", "cpu"] as const).map((side) => agreeingInTail(pairs, side, layout.steps, agrees)));
  if (share >= MIN_AGREEING_IN_TAIL) return;
  throw new EngineError(
    `${job.model.name}: sums.wgsl failed the self-test: in replications 0 to ${TAIL_DRAWS - 1}, only ` +
      `${Math.round(100 * share)}% of the largest statistics agree with the JavaScript's. Check how it treats ` +
      "rare and extreme values, or use --engine cpu",
  );
}

/** Compares a GPU's first few draws with the CPU's, and throws an EngineError if they differ. */
export async function compareWithCpu(
  backend: BackendInfo,
  simulator: Simulator,
  job: Job,
  cpu: Pick<Simulator, "run">,
): Promise<void> {
  const { model } = job;
  const layout = layoutOf(job);
  const agrees = model.kernels?.agrees ?? Object.is;
  const width = layout.columns.length;
  const count = Math.min(Math.ceil(model.defaults.blockSize / 16), 16, simulator.pacing.largestBatch);
  const [onGpu, onCpu] = await Promise.all([simulator, cpu].map((each) => each.run({ first: 0, count })));
  const verdicts: boolean[][] = [[], []];
  for (let at = 0; at < onCpu.length; at += width) {
    if (hasFailed(onGpu, at, width)) continue;
    const expected = figuresOf(layout, onCpu, at);
    figuresOf(layout, onGpu, at).forEach((figures, kind) => {
      verdicts[kind].push(...figures.map((figure, index) => agrees(figure, expected[kind][index])));
    });
  }
  if (verdicts[0].length === 0) {
    throw new EngineError(
      `${backend.device} is not used: it could not finish any of the first ${count} ${model.name} draws ` +
        "in single precision. Use --engine cpu",
    );
  }
  const share = Math.min(...verdicts.map((kind) => kind.filter(Boolean).length / kind.length));
  if (share >= MIN_AGREEING_SHARE) return model.own ? compareTails(simulator, job, cpu, agrees) : undefined;
  if (model.own) {
    throw new EngineError(
      `${model.name}: sums.wgsl failed the self-test: in replications 0 to ${count - 1}, only ${Math.round(100 * share)}% ` +
        "of its figures agree with the JavaScript's. Draw the same variates in the same order, and keep " +
        "log-likelihoods small enough for single precision, or use --engine cpu",
    );
  }
  throw new EngineError(
    `${backend.device} failed the self-test and is not used: only ${Math.round(100 * share)}% of its first ` +
      `${model.name} figures agree with the CPU's. Use --engine cpu, and report the output of "critval doctor"`,
  );
}
