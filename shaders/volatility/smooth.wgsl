// A thread draws one series, oldest return first, and smooths it on every window, four windows to a vector.

// The means of |ε|^(2p) in CELLS equally likely cells, then in as many parts of the first TAIL_CELLS of them.
@group(0) @binding(3) var<storage, read_write> cell_means: array<f32>;

struct Ladder {
  lengths: array<vec4f, GROUPS>,
  etas: array<vec4f, GROUPS>,
  // The decay over the eight lags of one Philox call.
  strides: array<vec4f, GROUPS>,
  scales: array<vec4f, GROUPS>,
}

@group(0) @binding(4) var<storage, read_write> ladder: Ladder;

const TAIL_STREAM = 1u;

fn size_of(cell: u32, replication: u32, lag: u32) -> f32 {
  if (cell >= TAIL_CELLS) {
    return cell_means[cell];
  }
  return cell_means[CELLS + (random_words(replication, lag, TAIL_STREAM).x & 0xffffu)];
}

// A word's low half is the newer of its two lags.
fn four_sizes(words: vec2u, replication: u32, lag: u32) -> vec4f {
  return vec4f(
    size_of(words.x & 0xffffu, replication, lag),
    size_of(words.x >> 16u, replication, lag + 1u),
    size_of(words.y & 0xffffu, replication, lag + 2u),
    size_of(words.y >> 16u, replication, lag + 3u),
  );
}

// Four steps of Horner's rule. Each window takes only as many of the sizes as it has lags left.
fn add_newer(older: vec4f, sizes: vec4f, eta: vec4f, lags_left: vec4f) -> vec4f {
  var sum = older * eta + sizes.w * step(vec4f(3.5), lags_left);
  sum = sum * eta + sizes.z * step(vec4f(2.5), lags_left);
  sum = sum * eta + sizes.y * step(vec4f(1.5), lags_left);
  return sum * eta + sizes.x * step(vec4f(0.5), lags_left);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn smooth_series(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= batch.count) {
    return;
  }
  let replication = batch.first + id.x;
  var sums: array<vec4f, GROUPS>;
  for (var done = 0u; done < CALLS; done++) {
    let position = CALLS - 1u - done;
    let lag = 8u * position;
    let words = random_words(replication, position, 0u);
    let newer = four_sizes(words.xy, replication, lag);
    let older = four_sizes(words.zw, replication, lag + 4u);
    for (var group = 0u; group < GROUPS; group++) {
      let lags_left = ladder.lengths[group] - f32(lag);
      if (lags_left.w > 0.5) {
        let eta = ladder.etas[group];
        let part = add_newer(add_newer(vec4f(0.0), older, eta, lags_left - 4.0), newer, eta, lags_left);
        sums[group] = sums[group] * ladder.strides[group] + part;
      }
    }
  }
  for (var k = 0u; k < WINDOWS; k++) {
    draws[id.x * (WINDOWS + 1u) + k] = (sums[k / 4u] * ladder.scales[k / 4u])[k % 4u];
  }
}
