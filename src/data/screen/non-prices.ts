import { quote } from "../../base/field.js";
import { counted, listed } from "../../base/wording.js";
import { placeOf } from "../rows.js";
import type { Observations } from "../series.js";
import { behaviourOf, countChanges, mirrorSign, roundingOf, scattersAroundOne, someReturns } from "./behaviour.js";
import { median, sampled } from "./measures.js";

/** Whole numbers above this that scatter are a volume, even with no price beside them. */
const MIN_VOLUME = 10_000;
/** A yield is looked for among this many columns on each side. */
const NEIGHBOURS = 100;
/** Tighter than an inverse fund or a pegged currency keeps to its model. */
const TOLERANCE = { inverse: 0.1, same: 0.002 };

const levelOf = (column: Float64Array) => median(sampled(column.length, (at) => column[at]));
const isVolume = (column: Float64Array) => column.every(Number.isInteger) && levelOf(column) > MIN_VOLUME;

function largestMove(column: Float64Array): number {
  const size = (at: number) => Math.abs(Math.log(column[at] / column[at - 1]));
  let largest = 1;
  for (let at = 2; at < column.length; at++) if (size(at) > size(largest)) largest = at;
  return largest;
}

/** For each column, how it differs from a price, if it does. */
function faultsOf(prices: Observations): (string | undefined)[] {
  const { columns, names } = prices;
  const behaviours = columns.map(behaviourOf);
  const hasPrices = behaviours.includes("wanders");
  const returns = columns.map(someReturns);
  const levels = columns.map(levelOf);
  return columns.map((column, index) => {
    const at = largestMove(column);
    const example = `from ${column[at - 1]} to ${column[at]} ${placeOf(prices, at)}`;
    if (behaviours[index] === "scatters" && (hasPrices || isVolume(column))) {
      return `it scatters about its level, as a volume does, and goes ${example}`;
    }
    if (behaviours[index] === "steps" && hasPrices && countChanges(column) > 0) {
      return `it is constant but for ${counted(countChanges(column), "step")}, such as ${example}`;
    }
    const rounding = roundingOf(column);
    for (let other = Math.max(0, index - NEIGHBOURS); other < Math.min(names.length, index + NEIGHBOURS); other++) {
      // Of a price and its yield, the yield is nearly always the smaller.
      if (
        levels[other] > levels[index] &&
        mirrorSign(returns[index], returns[other], TOLERANCE.inverse, rounding) < 0
      ) {
        return `it moves as one over ${quote(names[other])} does, so one of the two may be a yield`;
      }
      if (other < index && mirrorSign(returns[index], returns[other], TOLERANCE.same) > 0) {
        return `it is a multiple of ${quote(names[other])}, as a market value is`;
      }
    }
    return undefined;
  });
}

/** Warns of columns that are taken as prices and do not behave so. `sound` has the places of the others. */
export function screenColumns(prices: Observations): { warnings: string[]; sound: number[] } {
  const { columns, names } = prices;
  const isHundredfold = (column: Float64Array) =>
    Math.abs(column[0] - 100) < 25 && scattersAroundOne(column.map((x) => x / 100));
  const gross = columns.map((column) => scattersAroundOne(column) || isHundredfold(column));
  const faults = faultsOf(prices);
  const sound = [...names.keys()].filter((at) => !faults[at] && !gross[at]);
  const others = sound.map((at) => names[at]).join(",");
  const cure = `pick the prices with --columns${others && others.length <= 60 ? ` ${JSON.stringify(others)}` : ""}`;
  const warnings = faults.flatMap((fault, at) =>
    fault && !gross[at] ? `${quote(names[at])} does not behave like a price: ${fault}; ${cure}.` : [],
  );
  if (gross.includes(true)) {
    const found = listed(names.filter((_, at) => gross[at]).map(quote));
    const [level, units] = columns.some(isHundredfold) ? [100, " --units percent"] : [1, ""];
    warnings.push(
      `The values of ${found} scatter around ${level} with no memory, as gross returns do: give --values gross${units}.`,
    );
  }
  return { warnings, sound };
}
