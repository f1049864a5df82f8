import type { LossRule } from "../../lcp/rules.js";
import type { LookBack, Model } from "../model.js";
import { divergence } from "./divergence.js";
import { fitInnovations } from "./fit-null.js";
import { powerMoment } from "./innovations.js";
import { volatilityProgram, volatilitySampler } from "./kernels.js";
import { volatilityLayout } from "./layout.js";
import { resolveVolatility, type VolatilitySettings, volatilityFields, windowsOf } from "./settings.js";
import { MIN_THETA, poweredSizes, thetaOf } from "./smoothing.js";
import { volatilityGlProgram } from "./webgl.js";

export type { VolatilityOptions, VolatilitySettings } from "./settings.js";

const DEFAULT_RULE: LossRule = { rule: "cumulative", r: 0.5, rho: 0.5 };

function lookBack(settings: VolatilitySettings, returns: Float64Array): LookBack {
  const windows = windowsOf(settings);
  const sizes = poweredSizes(returns.subarray(-windows[settings.steps].length), settings.power);
  const theta = (k: number) => thetaOf(windows[k], sizes, sizes.length - 1);
  return {
    statistic: (k) => windows[k].mass * divergence(theta(k), theta(k - 1)),
    estimate: (k) => ({
      volatility: (theta(k) / powerMoment(settings)) ** (0.5 / settings.power),
      theta: theta(k),
      eta: windows[k].eta,
    }),
    warnings: () => (theta(0) > MIN_THETA ? [] : ["Every return in the shortest window is zero."]),
  };
}

function describeInnovations({ nig }: VolatilitySettings): string {
  return nig ? `NIG(${nig.map((value) => Number(value.toPrecision(4))).join(", ")})` : "normal";
}

export const volatility: Model<VolatilitySettings> = {
  name: "volatility",
  summary: "local exponential smoothing of volatility",
  defaults: { rule: DEFAULT_RULE, replications: 100_000, blockSize: 10_000 },
  fields: volatilityFields,

  resolve: resolveVolatility,
  describe: (settings) =>
    `${describeInnovations(settings)} innovations, power = ${settings.power}, eta = ${settings.eta}, ` +
    `growth = ${settings.growth}, cut = ${settings.cut}`,
  ladder(settings) {
    const lengths = windowsOf(settings).map((window) => window.length);
    return { lengths, spans: lengths, lags: 0 };
  },
  sampler: volatilitySampler,
  data: { kind: "returns" },
  lookBack: (settings, { columns }, newest) => lookBack(settings, columns[0].subarray(0, newest + 1)),

  layout: volatilityLayout,
  kernels: {
    webgpu: volatilityProgram,
    webgl: volatilityGlProgram,
    agrees: (onGpu, onCpu) => Math.abs(onGpu - onCpu) <= Math.max(0.01 * onCpu, 1e-6),
  },
  fitNull: ({ columns }, given) => fitInnovations(resolveVolatility(given), columns[0], DEFAULT_RULE),
  trace: ({ volatility }) => ({ volatility: volatility as number }),
};
