const EULER_GAMMA = 0.5772156649015329;

/** √x eˣ K₁(x) for x ≥ 2 as a polynomial in 4/x − 1, highest power first: a Chebyshev interpolant good to 1e-14. */
const LARGE_ARGUMENT = Float64Array.of(
  4.862492825919308e-10,
  -9.126467942118631e-10,
  -6.874319181498579e-10,
  1.1656124569154878e-9,
  3.2108164583523553e-9,
  -6.49617284934014e-9,
  7.492454786945316e-9,
  -1.7990983012897612e-8,
  4.891593251643035e-8,
  -1.229163593405228e-7,
  3.2285068764538507e-7,
  -9.064573984589636e-7,
  2.7300623969923252e-6,
  -8.961247560936707e-6,
  3.2843863881897296e-5,
  -0.00013959021634704063,
  0.0007357241549590212,
  -0.005566729880173424,
  0.103349737753865,
  1.3631518903713424,
);

/** The ascending series (Abramowitz and Stegun 9.6.11). */
function smallArgument(x: number): number {
  const quarterSquare = (x * x) / 4;
  let factor = Math.log(x / 2) + EULER_GAMMA - 0.5;
  let term = 1;
  let sum = factor;
  for (let k = 1; term > 1e-16; k++) {
    term *= quarterSquare / (k * (k + 1));
    factor -= (k + 0.5) / (k * (k + 1));
    sum += term * factor;
  }
  return 1 / x + (x / 2) * sum;
}

/** eˣ K₁(x), the modified Bessel function of the second kind with its decay taken out, for x > 0. */
export function scaledBesselK1(x: number): number {
  if (x < 2) return Math.exp(x) * smallArgument(x);
  const t = 4 / x - 1;
  let sum = 0;
  for (let i = 0; i < LARGE_ARGUMENT.length; i++) sum = sum * t + LARGE_ARGUMENT[i];
  return sum / Math.sqrt(x);
}
