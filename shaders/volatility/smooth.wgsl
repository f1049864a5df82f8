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

fn cell_mean(cell: u32) -> f32 {
  return cell_means[cell];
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
    let newer = four_magnitudes(words.xy, replication, lag);
    let older = four_magnitudes(words.zw, replication, lag + 4u);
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
