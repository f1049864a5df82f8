// A stretch of transitions as running sums, and as the moments of log √(r r') in bins, as in shaders/cir/segment.wgsl.

struct Segment {
  float count;
  float before;
  float rise;
  float root_rise_squared;
  float half_log_ratio;
  int lowest_bin;
  int highest_bin;
};

Segment segment;
// A bin's count, its mean measured from its centre, and its sums of squared and cubed deviations.
// Bin 0 takes all rates so near zero that the likelihood is linear in their logarithm.
vec4 bins[BINS];

void clear_segment() {
  segment = Segment(0.0, 0.0, 0.0, 0.0, 0.0, BINS, 0);
  for (int bin = 0; bin < BINS; bin++) {
    bins[bin] = vec4(0.0);
  }
}

float centre_of(int bin) {
  return LOWEST_CENTRE + BIN_WIDTH * float(bin);
}

void add_transition(vec4 transition) {
  float rise = transition.z;
  float root_sum_squared = 2.0 * (transition.y + exp(max(transition.x, -60.0))) + rise;
  segment.count += 1.0;
  segment.before += transition.y;
  segment.rise += rise;
  segment.root_rise_squared += rise * (rise / root_sum_squared);
  segment.half_log_ratio += transition.w;

  int bin = int(clamp((transition.x - LOWEST_CENTRE) / BIN_WIDTH + 0.5, 0.0, float(BINS - 1)));
  segment.lowest_bin = min(segment.lowest_bin, bin);
  segment.highest_bin = max(segment.highest_bin, bin);
  vec4 old = bins[bin];
  float distance = (transition.x - centre_of(bin)) - old.y;
  float shift = distance / (old.x + 1.0);
  float square = distance * shift * old.x;
  bins[bin] = old + vec4(1.0, shift, square, shift * (square * (old.x - 1.0) - 3.0 * old.z));
}

// Gauss's rule for a bin: two weights, then two logarithms measured from its centre.
vec4 nodes_of(vec4 moments) {
  if (moments.z < 1e-20) {
    return vec4(moments.x, 0.0, moments.y, moments.y);
  }
  float lean = 0.5 * moments.w / moments.z;
  float reach = sqrt(lean * lean + moments.z / moments.x);
  float low_weight = 0.5 * moments.x * (1.0 + lean / reach);
  return vec4(low_weight, moments.x - low_weight, moments.y + lean - reach, moments.y + lean + reach);
}
