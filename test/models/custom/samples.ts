import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { keyFromSeed } from "../../../src/base/numeric/philox.js";
import { randomOf } from "../../../src/models/custom/random.js";

export const examplePath = (name) => fileURLToPath(new URL(`../../../examples/${name}.mjs`, import.meta.url));
export const randomFor = (seed) => randomOf(keyFromSeed(seed), 0).random;

const total = (values, term) => values.reduce((sum, value) => sum + term(value), 0);

/** The Poisson model, without sums. */
export const plainPoisson = {
  name: "poisson",
  settings: { rate: 3 },
  simulate: (random, length, { rate }) => Float64Array.from({ length }, () => random.poisson(rate)),
  truth: ({ rate }) => ({ rate }),
  fit: (values) => ({ rate: total(values, (y) => y) / values.length }),
  logLikelihood: (values, { rate }) => total(values, (y) => (y ? y * Math.log(rate) : 0) - rate),
};

/** The linear model without terms, restated. */
export const VARIANCE_MODULE = `export default {
  name: "variance",
  simulate: (random, length) => Array.from({ length }, random.normal),
  truth: () => ({ variance: 1 }),
  sums: {
    terms: ([y]) => [y * y],
    fit: ([squares], n) => ({ variance: squares / n }),
    logLikelihood: ([squares], n, { variance }) => -0.5 * (n * Math.log(variance) + squares / variance),
  },
};
`;

export function writeModule(folder, source, name = "model.mjs") {
  writeFileSync(join(folder, name), source);
  return join(folder, name);
}

/** 200 counts, whose rate falls from 6 to 1 in row 131. */
export function counts() {
  const random = randomFor("counts");
  return Array.from({ length: 200 }, (_, t) => random.poisson(t < 130 ? 6 : 1));
}
