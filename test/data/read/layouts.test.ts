import { expect, test } from "vitest";
import { readSeries } from "../../../src/index.js";
import { DOWNLOADS } from "./layouts/downloads.js";
import { EXPORTS } from "./layouts/exports.js";
import { HEADERS } from "./layouts/headers.js";
import { dates } from "./layouts/numbers.js";
import { SHAPES } from "./layouts/shapes.js";
import { UNDATED } from "./layouts/undated.js";

const columnsOf = ({ names, values }) => Object.fromEntries(names.map((name, at) => [name, values[at]]));

test.each([...HEADERS, ...EXPORTS, ...DOWNLOADS, ...SHAPES])(
  "reads dated data with %s",
  (_, content, columns, options = {}) => {
    const series = readSeries(content, options);
    expect(series.names.toSorted()).toEqual(Object.keys(columns).sort());
    expect(series.dates).toEqual(dates);
    expect(columnsOf(series)).toEqual(columns);
  },
);

test.each(UNDATED)("reads data without dates as %s", (_, content, columns) => {
  const series = readSeries(content);
  expect(series.names).toEqual(Object.keys(columns));
  expect(series.dates).toBeUndefined();
  expect(columnsOf(series)).toEqual(columns);
});
