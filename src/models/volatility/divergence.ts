/** KL(a, b) = ½ (a/b − 1 − log(a/b)). Near a = b its terms cancel, so there it is a series in (a − b)/(a + b). */
export function divergence(a: number, b: number): number {
  const s = (a - b) / (a + b);
  const t = s * s;
  if (t > 0.04) return 0.5 * (a / b - 1 - Math.log(a / b));
  const square = t * t;
  const high = t * (1 / 13) + 1 / 11;
  const series = square * (square * high + (t * (1 / 9) + 1 / 7)) + (t * (1 / 5) + 1 / 3);
  return s * ((0.5 * (a - b)) / b - t * series);
}
