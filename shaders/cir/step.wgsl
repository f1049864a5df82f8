// One step, with rates in units of b. src/models/cir/path.ts mirrors it.

// All that is random in a step, which no other step depends on.
struct Innovation {
  normal: f32,
  // The gamma variate is unboosted·exp(log_boost), which can be too small for single precision.
  unboosted: f32,
  log_boost: f32,
  // For a shape of at most 1/2: the first Poisson arrival, and half a squared normal.
  jump: vec2f,
}

// The rate, its logarithm, and 1 once the path has left the bins or lost its digits.
var<private> path_state: vec3f;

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

fn innovation_of(replication: u32, position: u32) -> Innovation {
  let words = random_words(replication, position, 0u);
  var jump = vec2f(0.0);
  if (NULL_SHAPE_ABOVE_HALF == 0u) {
    let more = random_words(replication, position, JUMP_STREAM);
    let second = normal_of(more.y);
    jump = vec2f(max(-log(uniform_of(more.x)), 1e-8), 0.5 * second * second);
  }
  let unboosted = gamma_variate(words, replication, position);
  return Innovation(normal_of(words.x), unboosted, GAMMA_BOOST * log(uniform_of(words.w)), jump);
}

fn gamma_of(innovation: Innovation) -> f32 {
  return innovation.unboosted * exp(max(innovation.log_boost, -60.0));
}

fn log_of_gamma(innovation: Innovation) -> f32 {
  return log(max(innovation.unboosted, 1e-30)) + innovation.log_boost;
}

// The part of c·r' that the last rate carries over, and how far it lies from u.
fn carried_over(u: f32, normal: f32, jump: vec2f) -> vec2f {
  if (NULL_SHAPE_ABOVE_HALF == 0u && jump.x >= u) {
    return vec2f(0.0, -u);
  }
  let root = sqrt(2.0 * (u - jump.x));
  return jump.y - vec2f(0.0, jump.x) + vec2f(0.5 * (normal + root) * (normal + root), normal * (root + 0.5 * normal));
}

// Moves the path on, and returns the step r → r' as (log √(r r'), r, r' − r, ½ log(r'/r)). A small step is told best by
// its rise, and a large one by where it lands. Logarithms hold rates too small for single precision.
fn move_path(small_rise: f32, landing: f32, log_landing: f32) -> vec4f {
  let rate = path_state.x;
  let log_rate = path_state.y;
  var rise = landing - rate;
  var next = landing;
  var log_next = log_landing;
  var log_ratio = log_next - log_rate;
  if (abs(small_rise) < 0.25 * rate && rate > 1e-15) {
    rise = small_rise;
    next = rate + rise;
    log_next = log(next);
    log_ratio = rise / rate - log1p_remainder(rise / rate);
  }
  path_state = vec3f(min(next, MAX_RATE), log_next, select(path_state.z, 1.0, next > MAX_RATE));
  return vec4f(0.5 * (log_rate + log_next), rate, rise, 0.5 * log_ratio);
}

fn advance(innovation: Innovation) -> vec4f {
  let gamma = gamma_of(innovation);
  let carried = carried_over(NULL_C * NULL_PHI * path_state.x, innovation.normal, innovation.jump);
  let landing = max((carried.x + gamma) / NULL_C, 1e-30);
  let log_landing = select(max(log_of_gamma(innovation) - NULL_LOG_C, MIN_LOG_RATE), log(landing), carried.x > 0.0);
  return move_path((carried.y + gamma) / NULL_C - NULL_PULL * path_state.x, landing, log_landing);
}

// The pool's entries for the steps from 4·quartet on. wasm/cir/path.ts mirrors the resampled null.
fn pool_entries(replication: u32, quartet: u32) -> vec4u {
  let words = random_words(replication, quartet, 0u);
  return vec4u(
    multiply_high(words.x, POOL_SIZE),
    multiply_high(words.y, POOL_SIZE),
    multiply_high(words.z, POOL_SIZE),
    multiply_high(words.w, POOL_SIZE),
  );
}

fn advance_resampled(innovation: f32) -> vec4f {
  let rate = path_state.x;
  let spread = sqrt(NULL_SHAPE + 2.0 * NULL_C * NULL_PHI * rate);
  let rise = (NULL_SHAPE + spread * innovation) / NULL_C - NULL_PULL * rate;
  let landing = max(abs(rate + rise), 1e-30);
  // So near zero, no digit of the landing is left.
  path_state.z = select(path_state.z, 1.0, landing < 1e-6 * rate);
  return move_path(rise, landing, log(landing));
}
