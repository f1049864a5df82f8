// Row i holds what this device makes of case i: Philox's words as 16-bit halves, then two variates.

@compute @workgroup_size(1)
fn answer(@builtin(global_invocation_id) id: vec3u) {
  var cases = CASES;
  let at = 6u * id.x;
  let counter = vec4u(cases[at], cases[at + 1u], cases[at + 2u], cases[at + 3u]);
  let words = philox(counter, vec2u(cases[at + 4u], cases[at + 5u]));
  let row = 10u * id.x;
  for (var i = 0u; i < 4u; i++) {
    draws[row + 2u * i] = f32(words[i] >> 16u);
    draws[row + 2u * i + 1u] = f32(words[i] & 0xffffu);
  }
  draws[row + 8u] = uniform_of(counter.x);
  draws[row + 9u] = normal_of(counter.x);
}
