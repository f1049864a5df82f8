// An entry holds the losses on window l of the fits on windows j to j + 3. The null stands in for window l itself.

vec4 texel(int entry) {
  ivec2 quartet = ivec2(quartets_at(entry).xy);
  int l = quartet.y;
  // A fit's point means a law only together with its window's sums, so the laws are taken on the way to window l.
  Law laws[4];
  clear_segment();
  for (int j = quartet.x; j <= l; j++) {
    add_lags(uint(segment.count), length_of(j));
    if (j < quartet.x + 4) {
      Law law = Law(NULL_C, NULL_PULL, NULL_SHAPE, 1.0, 0.0);
      if (j < l) {
        excess_drift = windows_at(j).w;
        law = law_at(windows_at(j).xy);
      }
      laws[j - quartet.x] = law;
    }
  }
  float top = windows_at(l).z;
  vec4 losses = vec4(0.0);
  for (int j = min(l, quartet.x + 3); j >= quartet.x; j--) {
    losses = vec4(max(0.0, top - likelihood_of(laws[j - quartet.x]).first.x), losses.xyz);
  }
  return losses;
}
