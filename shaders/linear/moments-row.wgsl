// A row that keeps each window's mean and variance in place of risks and losses, as src/models/linear/layout.ts reads it.

const ROW_WIDTH = 3u * STEPS + 3u;

fn statistic_index(row: u32, k: u32) -> u32 {
  return row * ROW_WIDTH + k - 1u;
}

fn status_index(row: u32) -> u32 {
  return (row + 1u) * ROW_WIDTH - 1u;
}

fn scan_write_window(l: u32) {
  let fitted = fit(scan_window(l), f32(scan_rung(l)));
  let at = scan_row * ROW_WIDTH + STEPS + 2u * l;
  draws[at] = -f32(INTERCEPT) * fitted.weights[0];
  draws[at + 1u] = fitted.variance;
}
