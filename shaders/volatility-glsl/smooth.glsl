// A fragment draws one series, oldest return first, and smooths it on four windows, as in shaders/volatility/smooth.wgsl.

const int TAIL_STREAM = 1;

float size_of(uint bits, int lag) {
  int cell = int(bits);
  if (cell < TAIL_CELLS) {
    cell = CELLS + int(random_words(lag, TAIL_STREAM).x & 0xffffu);
  }
  return cell_means_at(cell >> 2)[cell & 3];
}

// A word's low half is the newer of its two lags.
vec4 four_sizes(uvec2 words, int lag) {
  return vec4(
    size_of(words.x & 0xffffu, lag),
    size_of(words.x >> 16, lag + 1),
    size_of(words.y & 0xffffu, lag + 2),
    size_of(words.y >> 16, lag + 3)
  );
}

// Four steps of Horner's rule. Each window takes only as many of the sizes as it has lags left.
vec4 add_newer(vec4 older, vec4 sizes, vec4 eta, vec4 lags_left) {
  vec4 sum = older * eta + sizes.w * step(3.5, lags_left);
  sum = sum * eta + sizes.z * step(2.5, lags_left);
  sum = sum * eta + sizes.y * step(1.5, lags_left);
  return sum * eta + sizes.x * step(0.5, lags_left);
}

vec4 texel(int entry) {
  vec4 lengths = ladder_at(entry);
  vec4 eta = ladder_at(ENTRIES + entry);
  vec4 stride = ladder_at(2 * ENTRIES + entry);
  int longest = int(max(max(lengths.x, lengths.y), max(lengths.z, lengths.w)));
  vec4 sum = vec4(0.0);
  for (int position = (longest + 7) / 8 - 1; position >= 0; position--) {
    int lag = 8 * position;
    uvec4 words = random_words(position, 0);
    vec4 lags_left = lengths - float(lag);
    vec4 older = add_newer(vec4(0.0), four_sizes(words.zw, lag + 4), eta, lags_left - 4.0);
    sum = sum * stride + add_newer(older, four_sizes(words.xy, lag), eta, lags_left);
  }
  return sum * ladder_at(3 * ENTRIES + entry);
}
