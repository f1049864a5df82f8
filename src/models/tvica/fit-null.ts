import { InputError } from "../../base/errors.js";
import { fitStandardNig, NIG_FIT_LIMITS } from "../../base/numeric/nig.js";
import { counted, listed } from "../../base/wording.js";
import type { Observations } from "../../data/series.js";
import type { GivenSettings } from "../model.js";
import { refuseCollinear } from "./collinear.js";
import { combineColumns, fitIca } from "./ica.js";
import { checkData, dimensionOf } from "./look-back.js";
import { resolveSettings } from "./settings.js";

/** ICA on the newest I_0 gives the mixing matrix, and each component an NIG shape. */
export function fitNull(
  observations: Observations,
  given: GivenSettings,
): { fitted: GivenSettings; warnings: string[] } {
  const settings = resolveSettings({ dimension: dimensionOf(observations), ...given });
  const { dimension } = settings;
  const [length] = settings.lengths;
  const count = observations.columns[0].length;
  if (count < length) {
    throw new InputError(`fitting the null needs ${counted(length, "return")}, and the data have ${count}`, "fit");
  }
  checkData(settings, observations);
  refuseCollinear(observations, count - length, count - 1);

  const window = observations.columns.map((column) => column.subarray(count - length));
  const ica = fitIca(window);
  const components = combineColumns(ica.unmixing, window).map((values) => {
    const mean = values.reduce((sum, value) => sum + value, 0) / length;
    const sd = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / length);
    return { sd, ...fitStandardNig(values.map((value) => (value - mean) / sd)) };
  });

  const warnings = ica.converged ? [] : ["The ICA fit of the null did not converge."];
  const warnOf = (fault: string, applies: (component: (typeof components)[number]) => boolean) => {
    const numbers = components.flatMap((component, index) => (applies(component) ? [index + 1] : []));
    if (numbers.length > 0) warnings.push(`The NIG fit of component ${listed(numbers, 10)} of the null ${fault}.`);
  };
  const { minAlpha, maxAlpha, maxSkew } = NIG_FIT_LIMITS;
  const limits = `alpha from ${minAlpha} to ${maxAlpha}, |beta| up to ${maxSkew} alpha`;
  warnOf(`ended on a bound (${limits}), as it does when a component looks normal`, ({ capped }) => capped);
  warnOf("did not converge", ({ converged }) => !converged);

  const nig = components.map(({ alpha, beta }) => [alpha, beta]);
  const mixing = ica.mixing.map((row) => row.map((value, index) => value * components[index].sd));
  return { fitted: { dimension, nig, mixing }, warnings };
}
