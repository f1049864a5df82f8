// A row that keeps each window's mean and variance in place of risks and losses, as src/models/linear/layout.ts reads it.

const ROW_WIDTH = 3u * STEPS + 3u;

fn statistic_index(row: u32, k: u32) -> u32 {
  return row * ROW_WIDTH + k - 1u;
}

fn status_index(row: u32) -> u32 {
  return (row + 1u) * ROW_WIDTH - 1u;
}

fn scan_write_window(l: u32) {
  let n = f32(scan_rung(l));
  let sums = scan_window(l);
  let at = scan_row * ROW_WIDTH + STEPS + 2u * l;
  draws[at] = -f32(INTERCEPT) * fit(sums, n).weights[0];
  // Not floored, since the losses need the residuals' own mean square.
  draws[at + 1u] = 1.0 + factor(sums, n)[SUMS - 1u] / n;
}
