// Gathers the passes' results into rows of draws. For each column, `columns` says what it is and where it lies.

float statistic(int k, int first_run, int end_run) {
  float pooled = windows_at(k + 1).z;
  float best = pooled;
  for (int run = first_run; run < end_run; run++) {
    best = max(best, splits_at(run).x);
  }
  return best - pooled;
}

float status() {
  float failures = checkpoints_at(LAST_CHECKPOINT).z;
  for (int k = 0; k <= STEPS + 1; k++) {
    failures += float(windows_at(k).w < 0.0);
  }
  for (int run = 0; run < RUNS; run++) {
    failures += splits_at(run).y;
  }
  return failures > 0.0 ? STATUS_FAILED : 0.0;
}

vec4 texel(int entry) {
  vec4 values = vec4(0.0);
  for (int column = 4 * entry + 3; column >= 4 * entry; column--) {
    ivec4 plan = ivec4(columns_at(column));
    float value = 0.0;
    if (plan.x == STATISTIC_COLUMN) {
      value = statistic(plan.y, plan.z, plan.w);
    } else if (plan.x == LOSS_COLUMN) {
      value = losses_at(plan.y)[plan.z];
    } else if (plan.x == STATUS_COLUMN) {
      value = status();
    }
    values = vec4(value, values.xyz);
  }
  return values;
}
