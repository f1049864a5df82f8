// What the engine gives every pass, and where texels lie. src/engines/webgl/tiles.ts mirrors the layout, and explains it.

const float STATUS_FAILED = -1.0;

// The fragment's row of the batch, and the replication in it.
int row;
uint replication;
uvec2 batch_key;

// An entry of this fragment's row, in the output of a pass that has `entries` of them, its stamp included.
ivec2 place_of(int entry, int entries) {
  int tile = (row >> 6) * entries + entry;
  ivec2 within = ivec2((row & 1) | ((row >> 1) & 6), ((row >> 1) & 1) | ((row >> 3) & 6));
  return 8 * ivec2(tile % TILES_ACROSS, tile / TILES_ACROSS) + within;
}

// Sets `row` and `replication`, and returns the fragment's entry.
int locate(int first) {
  ivec2 at = ivec2(gl_FragCoord.xy);
  int tile = (at.y >> 3) * TILES_ACROSS + (at.x >> 3);
  row = ((tile / (ENTRIES + 1)) << 6) | (at.x & 1) | ((at.y & 1) << 1) | ((at.x & 6) << 1) | ((at.y & 6) << 3);
  replication = uint(first) + uint(row);
  return tile % (ENTRIES + 1);
}

// Each pass defines this.
vec4 texel(int entry);
// Whether every earlier pass that this one reads has this stamp.
bool inputs_bear(vec4 stamp);

vec4 shade(int key_low, int key_high, int first, int count) {
  batch_key = uvec2(key_low, key_high);
  int entry = locate(first);
  if (row >= count) {
    return vec4(0.0);
  }
  if (entry == ENTRIES) {
    vec4 stamp = vec4(replication >> 16, replication & 0xffffu, 1.0, 0.0);
    return inputs_bear(stamp) ? stamp : vec4(0.0);
  }
  return texel(entry);
}
