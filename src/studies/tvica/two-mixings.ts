import { type Columns, rootMeanSquare, transform } from "../../base/numeric/columns.js";
import type { PhiloxKey } from "../../base/numeric/philox.js";
import { defineTask } from "../../engines/cpu/tasks.js";
import type { NigShape } from "../../models/nig-field.js";
import { fitIca } from "../../models/tvica/ica.js";
import { sampleSources } from "../../models/tvica/sources.js";
import { matchedTo } from "./matching.js";

export const DEMO = { length: 610, change: 300, nig: [1.5, 0] as NigShape };

// In thousandths, which no ICA notices.
const BEFORE = [
  [0.6, 13, 6.2],
  [3.8, 2.7, 13],
  [7.9, 5.9, 4.8],
];
const AFTER = [
  [-0.1, 0.8, 5.3],
  [7, 1.9, 1.6],
  [0.1, 4.2, 1.1],
];

function joined(first: Columns, second: Columns): Columns {
  return first.map((column, index) => Float64Array.of(...column, ...second[index]));
}

function errorsOfIca(sources: Columns, mixed: Columns): Columns {
  const found = matchedTo(sources, transform(fitIca(mixed).unmixing, mixed));
  return found.map((component, index) => component.map((value, t) => value - sources[index][t]));
}

/** One series' sources, and the errors in them of ICA on all of it and of ICA on each side of the change. */
export function runDemo(key: PhiloxKey, replication: number) {
  const sources = sampleSources([DEMO.nig, DEMO.nig, DEMO.nig], DEMO.length, key, replication);
  const early = sources.map((column) => column.subarray(0, DEMO.change));
  const late = sources.map((column) => column.subarray(DEMO.change));
  const [mixedEarly, mixedLate] = [transform(BEFORE, early), transform(AFTER, late)];
  return {
    sources,
    static: errorsOfIca(sources, joined(mixedEarly, mixedLate)),
    timeVarying: joined(errorsOfIca(early, mixedEarly), errorsOfIca(late, mixedLate)),
  };
}

/** Each replication's root mean square errors: over all observations, and after the change. */
export function demoErrors(key: PhiloxKey, start: number, end: number) {
  const sizesOf = (errors: Columns) =>
    [0, DEMO.change].map((from) => rootMeanSquare(errors.map((column) => rootMeanSquare(column.subarray(from)))));
  return Array.from({ length: end - start }, (_, index) => {
    const errors = runDemo(key, start + index);
    return { static: sizesOf(errors.static), timeVarying: sizesOf(errors.timeVarying) };
  });
}

export const demoTask = defineTask("demoErrors", demoErrors);
