import { expect } from "vitest";

/**
 * Every figure that a GPU simulated is within the self-test's 0.02 of the CPU's, or for a large loss, within 0.1%.
 * Draws that the CPU redid agree by construction, so they must be few. `share` of the draws must agree whole.
 */
export function expectSameRows({ draws, job }, share = 1) {
  const width = draws.layout.columns.length;
  const expected = job.model.sampler(job.settings, job.key, job.resampled)(0, draws.count);
  const agreeing = Array.from({ length: draws.count }, (_, draw) => draw).filter((draw) =>
    expected
      .subarray(draw * width, (draw + 1) * width - 1)
      .every(
        (figure, at) =>
          Math.abs(draws.rowsOf(draw)[draws.offsetOf(draw) + at] - figure) <= Math.max(0.02, 1e-3 * figure),
      ),
  );
  expect(agreeing.length / draws.count).toBeGreaterThanOrEqual(share);
  expect(draws.total((block) => block.redoneOnCpu) / draws.count).toBeLessThan(0.01);
}
