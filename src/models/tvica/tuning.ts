/** The solver's constants. The CPU and the GPU share them, and so take the same path to the same local maximum. */
export const TUNING = {
  /** A fit stops when the next step promises to raise the log-likelihood by less. */
  tolerance: 1e-3,
  /** The largest entry of a relative move. Longer steps leap between local maxima, and take more passes. */
  maxStep: 0.3,
  /** The floor under the preconditioner's eigenvalues, per observation. */
  minCurvature: 0.02,
  /** The preconditioner is rebuilt when the steps since the last time add up to this. */
  refreshDistance: 0.15,
  /** A fit that has not stopped after so many passes is counted as unconverged. */
  maxPasses: 500,
  /** Screening believes a promised gain only below this, and allows for `gainFactor` times as much. */
  trustedGain: 3,
  gainFactor: 2,
  /** What rounding may do to the log-likelihood, for each number in the data. */
  slack: { single: 5e-7, double: 1e-13 },
};
