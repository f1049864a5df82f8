// What the passes that fit share.

int length_of(int k) {
  return int(ladder_at(k).x);
}

void add_lags(int first, int end) {
  for (int lag = first; lag < end; lag++) {
    add_transition(transitions_at(lag));
  }
}
