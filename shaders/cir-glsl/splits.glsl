// An entry is a run of neighbouring splits: the best sum of their two segments' maxima, and 1 if a fit is not to be trusted.

vec4 texel(int entry) {
  // The first split, the number of splits, and the lag at which their older segments end.
  ivec3 run = ivec3(runs_at(entry).xyz);
  float newer_values[MAX_RUN];
  float best = -1e37;
  Fit fit = Fit(vec2(1.0), 0.0, true);
  // One loop fits the newer segments as they grow and then the older ones, so that the fit is compiled only once.
  for (int done = 0; done < 2 * run.y && fit.trusted; done++) {
    bool is_older = done >= run.y;
    int split = is_older ? 2 * run.y - 1 - done : done;
    int at = run.x + split;
    ivec2 lags = is_older ? ivec2(at, at + 1) : ivec2(at - 1, at);
    bool is_first = done == 0 || done == run.y;
    if (is_first) {
      clear_segment();
      lags = is_older ? ivec2(at, run.z) : ivec2(0, at);
    }
    add_lags(lags.x, lags.y);
    fit = maximise(is_first ? first_guess() : fit.point, SPLIT_TOLERANCE);
    if (is_older) {
      best = max(best, newer_values[split] + fit.value);
    } else {
      newer_values[split] = fit.value;
    }
  }
  return vec4(best, !fit.trusted, 0.0, 0.0);
}
