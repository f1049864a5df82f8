// The passes after sampling: fit every segment, then reduce the fits to a draw.

struct Window {
  law: Law,
  value: f32,
}

// The maxima on the newer segments of all SPLITS splits, then on the older segments.
@group(0) @binding(5) var<storage, read_write> split_values: array<f32>;
@group(0) @binding(6) var<storage, read_write> windows: array<Window>;
// A run is a thread's work: the first and the end lag of its first segment, its number of fits, and its kind.
// Runs 0 to STEPS + 1 are the windows' own fits. After all RUNS comes the pool, under the resampled null.
@group(0) @binding(7) var<storage, read_write> runs: array<vec4f>;

fn length_of(k: u32) -> u32 {
  return u32(runs[k].y);
}

fn add_lags(row: u32, first: u32, end: u32) {
  for (var lag = first; lag < end; lag++) {
    add_transition(transitions[place_of(row, lag)]);
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn fit_run(@builtin(global_invocation_id) id: vec3u) {
  let row = id.x;
  if (row >= batch.count) {
    return;
  }
  let run = vec4u(runs[id.y]);
  let is_older = run.w == OLDER_RUN;
  let tolerance = select(SPLIT_TOLERANCE, WINDOW_TOLERANCE, run.w == WINDOW_RUN);
  var lags = run.xy;
  var fit: Fit;
  clear_segment();
  for (var done = 0u; done < run.z; done++) {
    add_lags(row, lags.x, lags.y);
    fit = maximise(select(fit.point, first_guess(), done == 0u), tolerance);
    if (!fit.trusted) {
      fail(row);
      return;
    }
    let at = select(lags.y, lags.x, is_older);
    if (run.w == WINDOW_RUN) {
      windows[place_of(row, id.y)] = Window(law_at(fit.point), fit.value);
    } else {
      split_values[place_of(row, at - SHORTEST + select(0u, SPLITS, is_older))] = fit.value;
    }
    lags = select(vec2u(at, at + 1u), vec2u(at - 1u, at), is_older);
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn reduce_window(@builtin(global_invocation_id) id: vec3u) {
  let row = id.x;
  let l = id.y;
  if (row >= batch.count) {
    return;
  }
  if (atomicLoad(&failures[row]) > 0u) {
    if (l == 0u) {
      draws[status_index(row)] = STATUS_FAILED;
    }
    return;
  }
  clear_segment();
  add_lags(row, 0u, length_of(l));
  let top = windows[place_of(row, l)].value;
  // The last turn is the null's, which gives the risk.
  for (var j = 0u; j <= l; j++) {
    var law = Law(NULL_C, NULL_PULL, NULL_SHAPE, 1.0, 0.0);
    if (j < l) {
      law = windows[place_of(row, j)].law;
    }
    draws[select(risk_index(row, l), loss_index(row, j, l), j < l)] = max(0.0, top - likelihood_of(law).first.x);
  }
  if (l > 0u) {
    let pooled = windows[place_of(row, l + 1u)].value;
    var best = pooled;
    for (var at = length_of(l - 1u) - SHORTEST; at < length_of(l) - SHORTEST; at++) {
      best = max(best, split_values[place_of(row, at)] + split_values[place_of(row, at + SPLITS)]);
    }
    draws[statistic_index(row, l)] = best - pooled;
  }
}
