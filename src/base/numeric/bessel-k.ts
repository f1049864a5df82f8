// The modified Bessel function of the second kind at any order, from eᶻ K_ν(z) = ∫ exp(−z (cosh t − 1)) cosh νt dt.
// The integrand is analytic and dies doubly exponentially, so the trapezoid rule reaches full precision.

export interface Complex {
  re: number;
  im: number;
}

/** The logarithm of eᶻ K_ν(z), for |arg z| ≤ π/4 and |ν| up to about 12. Its imaginary part is continuous in z. */
export function logScaledBesselKComplex(order: number, re: number, im: number): Complex {
  const nu = Math.abs(order);
  const size = Math.hypot(re, im);
  const step = 0.35 / Math.sqrt(size + nu + 10);
  const peak = Math.asinh(nu / re);
  let sumRe = 0.5;
  let sumIm = 0;
  for (let k = 1; ; k++) {
    const t = k * step;
    const rise = 2 * Math.sinh(t / 2) ** 2;
    const term = Math.exp(-re * rise) * Math.cosh(nu * t);
    sumRe += im === 0 ? term : term * Math.cos(im * rise);
    if (im !== 0) sumIm -= term * Math.sin(im * rise);
    if (!(t < peak || term > 1e-18 * (Math.abs(sumRe) + Math.abs(sumIm)))) break;
  }
  // Debye's leading term is near enough to tell which turn of the circle the phase is on.
  const roughPhase = -Math.atan2(im, re) * (Math.hypot(size, nu) - size);
  const phase = Math.atan2(sumIm, sumRe);
  const turns = Math.round((roughPhase - phase) / (2 * Math.PI));
  return { re: Math.log(step * Math.hypot(sumRe, sumIm)), im: phase + 2 * Math.PI * turns };
}

/** log(eˣ K_ν(x)), for x > 0. */
export function logScaledBesselK(order: number, x: number): number {
  return logScaledBesselKComplex(order, x, 0).re;
}

/** K_(ν+1)(x) / K_ν(x). */
export function besselKRatio(order: number, x: number): number {
  return Math.exp(logScaledBesselK(order + 1, x) - logScaledBesselK(order, x));
}
