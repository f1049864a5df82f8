/** Straight from the definition: for each step, the largest share of its budget that these critical values spend. */
export function spendingOf(draws, rule, criticalValues) {
  const K = draws.layout.steps;
  const all = Array.from({ length: draws.count }, (_, draw) => draw);
  const meanOver = (some, figure) =>
    some.reduce((sum, draw) => sum + Math.abs(figure(draw)) ** (rule.r ?? 0), 0) / all.length;
  const windows = Array.from({ length: K + 1 }, (_, l) => l);
  const riskBound = Math.max(...windows.map((k) => meanOver(all, (draw) => draws.risk(draw, k))));
  const firstRejection = all.map((draw) => criticalValues.findIndex((z, at) => draws.statistic(draw, at + 1) > z) + 1);
  const rejectedAt = windows.map((k) => all.filter((draw) => firstRejection[draw] === k));
  const cost = (k, l) => meanOver(rejectedAt[k], (draw) => draws.loss(draw, k - 1, l));
  return criticalValues.map((_, at) => {
    const counted = rule.rule === "per-step" ? [at + 1] : windows.slice(1, at + 2);
    const spent = Math.max(...windows.slice(at + 1).map((l) => counted.reduce((sum, k) => sum + cost(k, l), 0)));
    return spent === 0 ? 0 : spent / ((counted.length * (rule.rho ?? rule.level) * riskBound) / K);
  });
}
