// Exact steps, with rates in units of b, as in shaders/cir/path.wgsl.
// A fragment cannot write a whole path, so each walks a short way from the nearest checkpoint of an earlier pass.

// The rate, its logarithm, and 1 once the path has left the bins.
vec3 state;

// The part of c·r' that the last rate carries over, and how far it lies from u.
vec2 carried_over(float u, float normal, vec2 jump) {
  if (NULL_SHAPE_ABOVE_HALF == 0 && jump.x >= u) {
    return vec2(0.0, -u);
  }
  float root = sqrt(2.0 * (u - jump.x));
  return jump.y + vec2(0.5 * (normal + root) * (normal + root), normal * (root + 0.5 * normal) - jump.x);
}

// Moves the state on, and returns the step as (log √(r r'), r, r' − r, ½ log(r'/r)).
vec4 advance(vec4 innovation) {
  float rate = state.x;
  float gamma = innovation.y > 0.0 ? innovation.y : exp(max(innovation.y, -60.0));
  vec2 carried = carried_over(NULL_C * NULL_PHI * rate, innovation.x, innovation.zw);

  float rise = (carried.y + gamma) / NULL_C - NULL_PULL * rate;
  float next = rate + rise;
  float log_next;
  float log_ratio;
  if (abs(rise) < 0.25 * rate && rate > 1e-15) {
    log_next = log(next);
    log_ratio = rise / rate - log1p_remainder(rise / rate);
  } else {
    next = max((carried.x + gamma) / NULL_C, 1e-30);
    rise = next - rate;
    float log_gamma_part = max((innovation.y > 0.0 ? log(gamma) : innovation.y) - NULL_LOG_C, MIN_LOG_RATE);
    log_next = carried.x > 0.0 ? log(next) : log_gamma_part;
    log_ratio = log_next - state.y;
  }
  vec4 transition = vec4(0.5 * (state.y + log_next), rate, rise, 0.5 * log_ratio);
  state = vec3(min(next, MAX_RATE), log_next, next > MAX_RATE ? 1.0 : state.z);
  return transition;
}

// Entry i is the state after (i + 1)·STRIDE steps, or at a stride of 1 the transition at lag i.
vec4 texel(int entry) {
  int end = STRIDE == 1 ? LONGEST - entry : min((entry + 1) * STRIDE, LONGEST);
  int passed = (end - 1) / CHECKPOINT_STRIDE;
  state = passed == 0 ? vec3(NULL_START, NULL_LOG_START, 0.0) : checkpoints_at(passed - 1).xyz;
  vec4 transition = vec4(0.0);
  for (int position = passed * CHECKPOINT_STRIDE; position < end; position++) {
    transition = advance(innovations_at(position));
  }
  return STRIDE == 1 ? transition : vec4(state, 0.0);
}
