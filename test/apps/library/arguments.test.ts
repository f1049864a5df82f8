import { describe, expect, test } from "vitest";
import * as critval from "../../../src/index.js";
import { sampleTable } from "../../calibration/table/sample-table.js";

const circular = { self: undefined };
circular.self = circular;
const WRONG = [undefined, null, 5, 5n, Number.NaN, true, "x", Symbol("x"), [], [null], {}, circular, () => 5];

const table = sampleTable();
const series = { values: [Array.from({ length: 400 }, (_, at) => 4 + Math.sin(at * at))] };
const cheap = { replications: 2, threads: 1, engine: "cpu" };
const model = { name: "cir", steps: 1 };

/** A sound call of each function, whose parts are then spoilt one by one. */
const CALLS = {
  calibrate: [{ ...cheap, model, fit: series }],
  fillShard: [{ ...cheap, model }],
  verify: [{ ...cheap, table }],
  detect: [{ ...cheap, model, series, table: undefined }],
  forecast: [{ ...cheap, model, series, table: undefined }],
  risk: [{ series, method: "riskmetrics", weights: undefined }],
  readSeries: ["x\n1\n2\n", {}],
  inspectSeries: ["x\n1\n2\n", {}],
  readTable: [table, "name"],
  formatTable: [table, "tex", {}],
  plotTable: [table, {}],
};

/** The error that a call ends in, if any. */
const errorOf = (name, args) =>
  (async () => Reflect.get(critval, name)(...args))().then(
    () => undefined,
    (error) => error,
  );

const isRaw = (error) => error !== undefined && !(error instanceof critval.InputError);

test.each(Object.entries(critval).filter(([name]) => /^[a-z]/.test(name)))(
  "%s refuses a first argument of the wrong kind",
  async (name) => {
    for (const wrong of [undefined, null, 5, 5n, true, Symbol("x"), {}, circular]) {
      expect(await errorOf(name, [wrong]), String(typeof wrong)).toBeInstanceOf(critval.InputError);
    }
  },
);

test.each(Object.entries(CALLS))(
  "%s meets any argument with a result or an InputError",
  async (name, args: unknown[]) => {
    const spoilt = args.flatMap((_, at) => WRONG.map((wrong) => args.with(at, wrong)));
    for (const call of spoilt) expect([await errorOf(name, call)].filter(isRaw)).toEqual([]);
  },
);

describe.each(Object.entries(CALLS).filter(([, args]) => args.length === 1))("%s", (name, args) => {
  test("meets any value of an option with a result or an InputError", async () => {
    const [options] = args;
    for (const key of Object.keys(options).filter((other) => !(other in cheap))) {
      for (const wrong of WRONG.slice(1)) {
        const error = await errorOf(name, [{ ...Object(options), [key]: wrong }]);
        expect([error].filter(isRaw), key).toEqual([]);
      }
    }
  });

  test.each(["signal", "onProgress", "onNote", "device"])("names %s: 5", async (option) => {
    expect(await errorOf(name, [{ ...Object(args[0]), [option]: 5 }])).toMatchObject({ name: "InputError", option });
  });
});

test.each(["dates", "names", "values", "percent", "firstRow", "notes", "warnings", "options"])(
  "a series with anything as its %s gives a result or an InputError",
  async (key) => {
    for (const wrong of [...WRONG, { units: 5 }]) {
      const error = await errorOf("risk", [{ series: { ...series, [key]: wrong }, method: "riskmetrics" }]);
      expect([error].filter(isRaw)).toEqual([]);
    }
  },
);

test.each([
  ["plotTable", [table, { width: "wide" }], "width"],
  ["plotTable", [table, { theme: "sepia" }], "theme"],
  ["formatTable", [table, "tex", { label: "a}b" }], "label"],
  ["formatTable", [{ ...table, tables: [{}] }], "table"],
])("%s names what is wrong in call %#", async (name, args, option) => {
  expect(await errorOf(name, args)).toMatchObject({ name: "InputError", option });
});
