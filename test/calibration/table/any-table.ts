import fc from "fast-check";
import { sampleTable } from "./sample-table.js";

const size = fc.double({ min: Number.MIN_VALUE, max: 1e300, noNaN: true });
const text = fc.string({ unit: "binary" });
const rule = fc.oneof(
  fc.record({ rule: fc.constantFrom("cumulative", "per-step"), r: size, rho: size }),
  fc.record({ rule: fc.constant("level"), level: size }),
);

function ruleTable(lengths) {
  const stepAt = (length, at) =>
    fc
      .record({ criticalValue: size, standardError: size, rejections: fc.nat() })
      .map((figures) => ({ step: at + 1, length, ...figures }));
  const falseAlarm = fc.double({ min: Number.MIN_VALUE, max: 1, noNaN: true });
  const figures = fc.record({ riskBound: size, falseAlarm, steps: fc.tuple(...lengths.slice(1).map(stepAt)) });
  return fc.tuple(rule, figures).map(([one, other]) => ({ ...one, ...other }));
}

/** Sound tables of any ladder and grid, with any figures and any text. */
export const anyTable = fc
  .uniqueArray(fc.integer({ min: 1, max: 100_000 }), { minLength: 2, maxLength: 8 })
  .map((lengths) => lengths.sort((a, b) => a - b))
  .chain((lengths) =>
    fc
      .record({
        seed: text,
        device: text,
        warnings: fc.array(text),
        tables: fc.array(ruleTable(lengths), { minLength: 1, maxLength: 3 }),
      })
      .map(({ tables, ...texts }) => ({ ...sampleTable(texts), lengths, tables })),
  );
