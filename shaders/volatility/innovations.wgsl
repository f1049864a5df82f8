// The magnitudes |ε|^(2p) from random words, and their weighted sums.

const TAIL_STREAM = 1u;

fn magnitude_of(bits: u32, replication: u32, lag: u32) -> f32 {
  var cell = bits;
  if (cell < TAIL_CELLS) {
    cell = CELLS + (random_words(replication, lag, TAIL_STREAM).x & 0xffffu);
  }
  return cell_mean(cell);
}

// A word's low half is the newer of its two lags.
fn four_magnitudes(words: vec2u, replication: u32, lag: u32) -> vec4f {
  return vec4f(
    magnitude_of(words.x & 0xffffu, replication, lag),
    magnitude_of(words.x >> 16u, replication, lag + 1u),
    magnitude_of(words.y & 0xffffu, replication, lag + 2u),
    magnitude_of(words.y >> 16u, replication, lag + 3u),
  );
}

// Four steps of Horner's rule. Each window takes only as many of the magnitudes as it has lags left.
fn add_newer(older: vec4f, magnitudes: vec4f, eta: vec4f, lags_left: vec4f) -> vec4f {
  var sum = older * eta + magnitudes.w * step(vec4f(3.5), lags_left);
  sum = sum * eta + magnitudes.z * step(vec4f(2.5), lags_left);
  sum = sum * eta + magnitudes.y * step(vec4f(1.5), lags_left);
  return sum * eta + magnitudes.x * step(vec4f(0.5), lags_left);
}
