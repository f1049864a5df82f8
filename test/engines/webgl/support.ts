import { keyFromSeed } from "../../../src/base/numeric/philox.js";
import { STATUS } from "../../../src/lcp/layout.js";
import { modelNamed } from "../../../src/models/index.js";
import { layoutOf } from "../../../src/models/model.js";
import { hypothesisFor } from "../../support/hypothesis.js";

export function jobOf(model) {
  return { ...hypothesisFor(model), key: keyFromSeed("critval") };
}

export function cpuRows({ settings, key }, first, count) {
  return modelNamed(settings.name).sampler(settings, key)(first, count);
}

/** A GPU's rows against the CPU's: the share that failed, and of the rest the shares of figures that agree. */
export function compareRows(job, rows, first = 0) {
  const model = modelNamed(job.settings.name);
  const layout = layoutOf(job);
  const width = layout.columns.length;
  const count = rows.length / width;
  const expected = cpuRows(job, first, count);
  const verdicts = { statistic: [], risk: [], loss: [] };
  const judge = (kind, ...place) => {
    const [onGpu, onCpu] = [layout[kind](rows, ...place), layout[kind](expected, ...place)];
    // A loss can run to thousands, where it matters only roughly.
    verdicts[kind].push(model.kernels.agrees(onGpu, onCpu) || (kind === "loss" && Math.abs(onGpu / onCpu - 1) < 0.05));
  };
  let failed = 0;
  for (let at = 0; at < rows.length; at += width) {
    if (rows[at + width - 1] === STATUS.FAILED) {
      failed++;
      continue;
    }
    for (let k = 0; k <= layout.steps; k++) {
      if (k > 0) judge("statistic", at, k);
      judge("risk", at, k);
      for (let j = 0; j < k; j++) judge("loss", at, j, k);
    }
  }
  const shares = Object.entries(verdicts).map(([kind, all]) => [kind, all.filter(Boolean).length / all.length]);
  return { failed: failed / count, ...Object.fromEntries(shares) };
}

/** A prepared job's rows, in batches no larger than `batchSize`. */
export async function gpuRows(simulator, first, count, batchSize = count) {
  const batches = [];
  for (let done = 0; done < count; done += batchSize) {
    batches.push(simulator.run({ first: first + done, count: Math.min(batchSize, count - done) }));
  }
  return new Float32Array(await new Blob(await Promise.all(batches)).arrayBuffer());
}
