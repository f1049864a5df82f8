/** A small table with invented figures: one step with no rejection, one with few, and one with plenty. */
export function sampleTable({ seed = "critval", device = "a processor", warnings = [] } = {}) {
  const steps = (values) =>
    values.map(([criticalValue, standardError, rejections], at) => ({
      step: at + 1,
      length: [50, 62, 78][at],
      criticalValue,
      standardError,
      rejections,
    }));
  return {
    format: "critval-table",
    version: 1,
    model: { name: "cir", a: 0.2657, b: 0.0153, sigma: 0.0944, r0: 0.05, dt: 0.004, lengths: [40, 50, 62, 78, 97] },
    lengths: [40, 50, 62, 78],
    simulation: {
      replications: 20000,
      seed,
      engine: "cpu",
      device,
      seconds: 1.25,
      unconverged: 0,
      redoneOnCpu: 0,
      statisticMean: [3.9, 4, 4.1],
      statisticSd: [2.1, 2.1, 2.2],
    },
    tables: [
      {
        rule: "per-step",
        r: 0.5,
        rho: 0.2,
        riskBound: 1.5123,
        falseAlarm: 0.022,
        steps: steps([
          [15.912345678, 0.9, 0],
          [12.5, 0.31, 12],
          [9.25, 0.052, 428],
        ]),
      },
      {
        rule: "level",
        level: 0.05,
        riskBound: 1,
        falseAlarm: 0.04995,
        steps: steps([
          [9.1, 0.06, 333],
          [8.9, 0.06, 333],
          [8.7, 0.06, 333],
        ]),
      },
    ],
    warnings,
  };
}
