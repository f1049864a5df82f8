// All that is random in a step, which no other step depends on. shaders/cir/path.wgsl draws the same.

const float MIN_PLAIN_GAMMA = 1e-20;

// Marsaglia and Tsang's method, for a shape of GAMMA_CENTRE + 1/3.
float gamma_variate(uvec4 words, int position) {
  for (int retry = 1; retry <= GAMMA_RETRIES; retry++) {
    float t = GAMMA_SPREAD * normal_of(words.y);
    // log(1 + t) less its first three terms.
    float rest = -t * t * t * t * (0.25 - t * (0.2 - t * (1.0 / 6.0 - t * (1.0 / 7.0 - t * (0.125 - t / 9.0)))));
    if (abs(t) > 0.15) {
      rest = log(max(1.0 + t, 1e-30)) - t * (1.0 - t * (0.5 - t / 3.0));
    }
    if (t > -1.0 && log(uniform_of(words.z)) < 3.0 * GAMMA_CENTRE * rest) {
      return GAMMA_CENTRE * (1.0 + t) * (1.0 + t) * (1.0 + t);
    }
    words = random_words(position, retry);
  }
  return GAMMA_CENTRE;
}

// A normal variate; a gamma variate, or its logarithm if it is tiny; the first Poisson arrival; half a squared normal.
vec4 texel(int position) {
  uvec4 words = random_words(position, 0);
  float unboosted = gamma_variate(words, position);
  float log_boost = GAMMA_BOOST * log(uniform_of(words.w));
  float gamma = unboosted * exp(max(log_boost, -60.0));
  if (gamma < MIN_PLAIN_GAMMA) {
    gamma = log(max(unboosted, 1e-30)) + log_boost;
  }
  vec2 jump = vec2(0.0);
  if (NULL_SHAPE_ABOVE_HALF == 0) {
    uvec4 more = random_words(position, JUMP_STREAM);
    float second = normal_of(more.y);
    jump = vec2(max(-log(uniform_of(more.x)), 1e-8), 0.5 * second * second);
  }
  return vec4(normal_of(words.x), gamma, jump);
}
