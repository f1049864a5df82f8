import type { Method } from "../../analyses/risk/result.js";

/** Per cent exceeded, mean VaR, and mean loss when exceeded. */
type Figures = [rate: number, valueAtRisk: number, lossBeyond: number];

/** By method. The rows are one day at 1% and at 0.5%, and then five days at the same. */
export type Published = Partial<Record<Method, Figures[]>>;

/** Slide 5-8, b(1). */
export const EQUAL_WEIGHTS: Published = {
  ghica: [
    [0.55, 0.0264, 0.0456],
    [0.44, 0.0297, 0.0472],
    [0.83, 0.055, 0.0841],
    [0.51, 0.0612, 0.0939],
  ],
  riskmetrics: [
    [1.18, 0.0229, 0.0279],
    [0.75, 0.0254, 0.0317],
    [1.15, 0.0481, 0.0602],
    [0.64, 0.0536, 0.0683],
  ],
  "t6-unscaled": [
    [0.4, 0.0292, 0.0269],
    [0.23, 0.0345, 0.0506],
    [0.19, 0.0665, 0.0833],
    [0.09, 0.0784, 0.1067],
  ],
};

/** Slide 5-8, b(2). */
export const RANDOM_WEIGHTS: Published = {
  ghica: [
    [0.59, 0.0265, 0.0448],
    [0.42, 0.0298, 0.0476],
    [0.83, 0.0554, 0.0828],
    [0.5, 0.0617, 0.0943],
  ],
  riskmetrics: [
    [1.03, 0.0231, 0.0288],
    [0.71, 0.0256, 0.0315],
    [1.18, 0.0488, 0.0613],
    [0.63, 0.0543, 0.0676],
  ],
  "t6-unscaled": [
    [0.38, 0.0294, 0.0406],
    [0.21, 0.0347, 0.0514],
    [0.16, 0.0673, 0.0852],
    [0.07, 0.0794, 0.1218],
  ],
};

/** Slide 5-10, b(3). */
export const DAY_BY_DAY_WEIGHTS: Published = {
  ghica: [
    [1.28, 0.0453, 0.0778],
    [0.59, 0.0493, 0.1944],
    [1.53, 0.0806, 0.263],
    [0.79, 0.1092, 0.2801],
  ],
  dcc: [
    [1.59, 0.0494, 0.0254],
    [0.94, 0.0547, 0.0289],
    [4.17, 0.0993, 0.1735],
    [3.44, 0.11, 0.1389],
  ],
};
