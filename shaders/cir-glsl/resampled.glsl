// An entry is one step's innovation under the resampled null.

vec4 texel(int position) {
  int entry = int(pool_entries(replication, uint(position / 4))[position % 4]);
  return vec4(pool_at(entry / 4)[entry % 4]);
}
