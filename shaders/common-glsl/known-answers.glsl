// Row i holds what this device makes of case i: Philox's words as 16-bit halves, then two variates.

// Two words of the case, which arrive as halves too.
uvec2 case_words(int pair) {
  uvec4 halves = uvec4(cases_at(3 * row + pair));
  return (halves.xz << 16) | halves.yw;
}

vec4 texel(int entry) {
  uvec4 counter = uvec4(case_words(0), case_words(1));
  if (entry == 2) {
    return vec4(uniform_of(counter.x), normal_of(counter.x), 0.0, 0.0);
  }
  uvec4 words = philox(counter, case_words(2));
  uvec2 pair = entry == 0 ? words.xy : words.zw;
  return vec4(pair.x >> 16, pair.x & 0xffffu, pair.y >> 16, pair.y & 0xffffu);
}
