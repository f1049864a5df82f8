// An entry is a run of neighbouring splits: the best sum of their two segments' maxima, and 1 if a fit is not to be trusted.

vec4 texel(int entry) {
  return vec4(best_of_run(uvec4(runs_at(entry))), 0.0, 0.0);
}
