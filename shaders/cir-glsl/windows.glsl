// Entry k is the fit on window k: its point, its value, and its excess drift, or −1 if it is not to be trusted.

vec4 texel(int k) {
  clear_segment();
  add_lags(0u, length_of(k));
  Fit fit = maximise(first_guess(), WINDOW_TOLERANCE);
  return vec4(fit.point, fit.value, fit.trusted ? excess_drift : -1.0);
}
