// A fragment draws one series, oldest return first, and smooths it on four windows.

float cell_mean(uint cell) {
  return cell_means_at(int(cell >> 2))[cell & 3u];
}

vec4 texel(int entry) {
  vec4 lengths = ladder_at(entry);
  vec4 eta = ladder_at(ENTRIES + entry);
  vec4 stride = ladder_at(2 * ENTRIES + entry);
  int longest = int(max(max(lengths.x, lengths.y), max(lengths.z, lengths.w)));
  vec4 sum = vec4(0.0);
  for (int position = (longest + 7) / 8 - 1; position >= 0; position--) {
    uint lag = uint(8 * position);
    uvec4 words = random_words(replication, uint(position), 0u);
    vec4 lags_left = lengths - float(lag);
    vec4 older = add_newer(vec4(0.0), four_magnitudes(words.zw, replication, lag + 4u), eta, lags_left - 4.0);
    sum = sum * stride + add_newer(older, four_magnitudes(words.xy, replication, lag), eta, lags_left);
  }
  return sum * ladder_at(3 * ENTRIES + entry);
}
