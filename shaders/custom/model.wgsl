// Joins a user's `draw`, `terms`, `fit` and `log_likelihood` to the scan.

fn value(t: u32) -> f32 {
  return series_at(0u, t);
}

fn simulate() {
  for (var t = 0u; t < LENGTH; t++) {
    put(0u, t, scan_checked(draw(t)));
  }
}

fn maximum(sums: Sums, n: f32) -> f32 {
  return log_likelihood(sums, n, fit(sums, n));
}
