// The variates that a user's `draw` may ask for. src/models/custom/random.ts is the CPU's form, and explains them.

const RANDOM_ATTEMPTS = 40u;

var<private> random_drawn: u32;
var<private> random_held: vec4u;

fn random_word() -> u32 {
  let index = random_drawn;
  random_drawn++;
  if (index % 4u == 0u) {
    random_held = random_words(this_replication(), index / 4u, 0u);
  }
  return random_held[index % 4u];
}

// Small values keep all their digits, since their logarithm may be taken.
fn random_fraction(word: u32) -> f32 {
  return min((f32(word) + 0.5) / 4294967296.0, 0.99999994);
}

fn random_uniform() -> f32 {
  return random_fraction(random_word());
}

fn random_normal() -> f32 {
  return normal_of(random_word());
}

// x − log(1 + x), for x > −1.
fn random_log_excess(x: f32) -> f32 {
  let s = x / (2.0 + x);
  if (abs(s) > 0.15) {
    return x - log(1.0 + x);
  }
  let square = s * s;
  return s * x - 2.0 * s * square * (1.0 / 3.0 + square * (0.2 + square * (1.0 / 7.0 + square / 9.0)));
}

fn random_gamma(shape: f32) -> f32 {
  let fraction = random_uniform();
  var boost = 1.0;
  var centre = shape - 1.0 / 3.0;
  if (shape < 1.0) {
    boost = exp(log(fraction) / shape);
    centre += 1.0;
  }
  for (var attempt = 1u; attempt <= RANDOM_ATTEMPTS && shape > 0.0; attempt++) {
    let words = random_words(this_replication(), random_drawn, attempt);
    let normal = normal_of(words.x);
    let x = normal / sqrt(9.0 * centre);
    if (x > -0.999) {
      let bound = 0.5 * normal * normal - centre * (x * x * (3.0 + x) + 3.0 * random_log_excess(x));
      if (log(random_fraction(words.y)) < bound) {
        return boost * centre * (1.0 + x) * (1.0 + x) * (1.0 + x);
      }
    }
  }
  give_up();
  return 1.0;
}

fn random_poisson(mean: f32) -> f32 {
  let fraction = random_uniform();
  if (mean >= 0.0 && mean < 30.0) {
    var mass = exp(-mean);
    var rest = fraction - mass;
    // Rounding may leave a rest that the tail never uses up.
    for (var count = 0.0; count < 100.0; count += 1.0) {
      if (rest <= 0.0) {
        return count;
      }
      mass *= mean / (count + 1.0);
      rest -= mass;
    }
  } else if (mean >= 30.0 && mean < 1e6) {
    let b = 0.931 + 2.53 * sqrt(mean);
    let a = 0.02483 * b - 0.059;
    for (var attempt = 1u; attempt <= RANDOM_ATTEMPTS; attempt++) {
      let words = random_words(this_replication(), random_drawn, attempt);
      let u = random_fraction(words.x) - 0.5;
      let edge = max(0.5 - abs(u), 1e-7);
      let count = floor(mean) + floor((2.0 * a / edge + b) * u + fract(mean) + 0.43);
      let height = random_fraction(words.y) * (1.1239 + 1.1328 / (b - 3.4)) / (a / (edge * edge) + b);
      if (count >= 1.0 && count < 100.0 * mean) {
        // Stirling's series, with the terms that would cancel taken together.
        let log_mass = -count * random_log_excess((mean - count) / count) - 0.5 * log(6.2831853 * count) - 1.0 / (12.0 * count);
        if (log(height) <= log_mass) {
          return count;
        }
      }
    }
  }
  give_up();
  return 0.0;
}
