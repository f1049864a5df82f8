// What the passes that fit share.

uint length_of(int k) {
  return uint(ladder_at(k).x);
}

vec4 transition_at(uint lag) {
  return transitions_at(int(lag));
}
