// A thread samples one path.

@group(0) @binding(3) var<storage, read_write> transitions: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> failures: array<atomic<u32>>;

// Neighbouring threads have neighbouring replications, so those lie side by side in every buffer.
fn place_of(row: u32, entry: u32) -> u32 {
  return entry * batch.count + row;
}

fn fail(row: u32) {
  atomicAdd(&failures[row], 1u);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn sample_path(@builtin(global_invocation_id) id: vec3u) {
  let row = id.x;
  if (row >= batch.count) {
    return;
  }
  path_state = vec3f(NULL_START, NULL_LOG_START, 0.0);
  for (var position = 0u; position < LONGEST; position++) {
    transitions[place_of(row, LONGEST - 1u - position)] = advance(innovation_of(batch.first + row, position));
  }
  if (path_state.z > 0.0) {
    fail(row);
  }
}
