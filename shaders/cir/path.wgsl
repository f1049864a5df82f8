// Exact sampling, with rates in units of b. src/models/cir/path.ts mirrors it.

// A step r → r' is kept as (log √(r r'), r, r' − r, ½ log(r'/r)). Logarithms hold rates too small for single precision.
@group(0) @binding(3) var<storage, read_write> transitions: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> failures: array<atomic<u32>>;

// Neighbouring threads have neighbouring replications, so those lie side by side in every buffer.
fn place_of(row: u32, entry: u32) -> u32 {
  return entry * batch.count + row;
}

fn fail(row: u32) {
  atomicAdd(&failures[row], 1u);
}

// Marsaglia and Tsang's method, for a shape of GAMMA_CENTRE + 1/3.
fn gamma_variate(first_words: vec4u, replication: u32, position: u32) -> f32 {
  var words = first_words;
  for (var retry = 1u; retry <= GAMMA_RETRIES; retry++) {
    let t = GAMMA_SPREAD * normal_of(words.y);
    // log(1 + t) less its first three terms.
    var rest = -t * t * t * t * (0.25 - t * (0.2 - t * (1.0 / 6.0 - t * (1.0 / 7.0 - t * (0.125 - t / 9.0)))));
    if (abs(t) > 0.15) {
      rest = log(max(1.0 + t, 1e-30)) - t * (1.0 - t * (0.5 - t / 3.0));
    }
    if (t > -1.0 && log(uniform_of(words.z)) < 3.0 * GAMMA_CENTRE * rest) {
      return GAMMA_CENTRE * (1.0 + t) * (1.0 + t) * (1.0 + t);
    }
    words = random_words(replication, position, retry);
  }
  return GAMMA_CENTRE;
}

// The part of c·r' that the last rate carries over, and how far it lies from u.
fn carried_over(u: f32, normal: f32, replication: u32, position: u32) -> vec2f {
  var left = u;
  var added = vec2f(0.0);
  if (NULL_SHAPE_ABOVE_HALF == 0u) {
    let more = random_words(replication, position, JUMP_STREAM);
    let arrival = max(-log(uniform_of(more.x)), 1e-8);
    if (arrival >= u) {
      return vec2f(0.0, -u);
    }
    let second = normal_of(more.y);
    left = u - arrival;
    added = 0.5 * second * second - vec2f(0.0, arrival);
  }
  let root = sqrt(2.0 * left);
  return added + vec2f(0.5 * (normal + root) * (normal + root), normal * (root + 0.5 * normal));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn sample_path(@builtin(global_invocation_id) id: vec3u) {
  let row = id.x;
  if (row >= batch.count) {
    return;
  }
  let replication = batch.first + row;
  var rate = NULL_START;
  var log_rate = NULL_LOG_START;
  for (var position = 0u; position < LONGEST; position++) {
    let words = random_words(replication, position, 0u);
    let unboosted = gamma_variate(words, replication, position);
    let log_boost = GAMMA_BOOST * log(uniform_of(words.w));
    let gamma = unboosted * exp(max(log_boost, -60.0));
    let carried = carried_over(NULL_C * NULL_PHI * rate, normal_of(words.x), replication, position);

    var rise = (carried.y + gamma) / NULL_C - NULL_PULL * rate;
    var next = rate + rise;
    var log_next: f32;
    var log_ratio: f32;
    if (abs(rise) < 0.25 * rate && rate > 1e-15) {
      log_next = log(next);
      log_ratio = rise / rate - log1p_remainder(rise / rate);
    } else {
      next = max((carried.x + gamma) / NULL_C, 1e-30);
      rise = next - rate;
      let log_gamma_part = max(log(max(unboosted, 1e-30)) + log_boost - NULL_LOG_C, MIN_LOG_RATE);
      log_next = select(log_gamma_part, log(next), carried.x > 0.0);
      log_ratio = log_next - log_rate;
    }
    transitions[place_of(row, LONGEST - 1u - position)] = vec4f(0.5 * (log_rate + log_next), rate, rise, 0.5 * log_ratio);
    if (next > MAX_RATE) {
      fail(row);
    }
    rate = min(next, MAX_RATE);
    log_rate = log_next;
  }
}
