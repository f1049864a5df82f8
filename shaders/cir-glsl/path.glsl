// A fragment cannot write a whole path, so each walks a short way from the nearest checkpoint of an earlier pass.

// Entry i is the state after (i + 1)·STRIDE steps, or at a stride of 1 the transition at lag i.
vec4 texel(int entry) {
  int end = STRIDE == 1 ? LONGEST - entry : min((entry + 1) * STRIDE, LONGEST);
  int passed = (end - 1) / CHECKPOINT_STRIDE;
  path_state = passed == 0 ? vec3(NULL_START, NULL_LOG_START, 0.0) : checkpoints_at(passed - 1).xyz;
  vec4 transition = vec4(0.0);
  for (int position = passed * CHECKPOINT_STRIDE; position < end; position++) {
    vec4 drawn = innovations_at(position);
    transition = POOL_SIZE > 0
      ? advance_resampled(drawn.x)
      : advance(Innovation(drawn.x, drawn.y > 0.0 ? drawn.y : 1.0, min(drawn.y, 0.0), drawn.zw));
  }
  return STRIDE == 1 ? transition : vec4(path_state, 0.0);
}
