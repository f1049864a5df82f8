import { quote } from "../../base/field.js";
import { counted, listed, listedNames } from "../../base/wording.js";
import { mentionsReturn } from "../hints.js";
import { mentionsInterest } from "../read/vocabulary.js";
import { placeOf } from "../rows.js";
import type { Observations } from "../series.js";
import { screenBars } from "./bars.js";
import { behaviourOf, countChanges, mirrorSign, roundingOf, scattersAroundOne, someReturns } from "./behaviour.js";
import { countsOn, glides, opposesBond, revertsToLevel, seemsCumulative } from "./levels.js";
import { median, sampled, usualMove } from "./measures.js";

/** Whole numbers above this that scatter are a volume, even with no price beside them. */
const MIN_VOLUME = 10_000;
/** A currency that is pegged to 1 scatters around it as gross returns do, but by less than this. */
const MAX_PEGGED_MOVE = 0.0006;
/** Rates and yields in per cent usually lie below this. */
const MAX_RATE = 25;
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
  const reverts = columns.map((column) => revertsToLevel(column, isVolume(column)));
  // Rates are told apart only from what is clearly none, so a file of nothing but rates passes.
  const hasAsset = levels.some((level, at) => level >= MAX_RATE && behaviours[at] === "wanders" && !reverts[at]);
  const isHeadedRate = names.map((name, at) => levels[at] < MAX_RATE && mentionsInterest(name));
  const hasOtherHeading = isHeadedRate.some((isRate, at) => !isRate && behaviours[at] === "wanders");
  const hasWanderer = behaviours.some((behaviour, at) => behaviour === "wanders" && !reverts[at]);
  return columns.map((column, index) => {
    const at = largestMove(column);
    const example = `from ${column[at - 1]} to ${column[at]} ${placeOf(prices, at)}`;
    if (!prices.dates && countsOn(column)) {
      return `it counts on from ${column[0]}, as dates or row numbers do`;
    }
    if (behaviours[index] === "scatters" && (hasPrices || isVolume(column))) {
      return `it scatters about its level, as a volume does, and goes ${example}`;
    }
    if (behaviours[index] === "steps" && hasPrices && countChanges(column) > 0) {
      return `it is constant but for ${counted(countChanges(column), "step")}, such as ${example}`;
    }
    if (reverts[index] && (hasWanderer || isVolume(column))) {
      return `it keeps coming back to about ${levels[index]}, as a volume or a spread does, and goes ${example}`;
    }
    const mayBeRate = hasAsset && levels[index] < MAX_RATE;
    const rounding = roundingOf(column);
    for (let other = Math.max(0, index - NEIGHBOURS); other < Math.min(names.length, index + NEIGHBOURS); other++) {
      // Of a price and its yield, the yield is nearly always the smaller.
      if (
        levels[other] > levels[index] &&
        mirrorSign(returns[index], returns[other], TOLERANCE.inverse, rounding) < 0
      ) {
        return `it moves as one over ${quote(names[other])} does, so one of the two may be a yield`;
      }
      if (mayBeRate && levels[other] >= MAX_RATE && opposesBond(returns[index], returns[other])) {
        return `it moves against ${quote(names[other])}, and much further, as a bond's yield does, going ${example}`;
      }
      if (other < index && mirrorSign(returns[index], returns[other], TOLERANCE.same) > 0) {
        return `it is a multiple of ${quote(names[other])}, as a market value is`;
      }
    }
    if (mayBeRate && glides(column)) return `it glides up and down, as an interest rate does, and goes ${example}`;
    if (isHeadedRate[index] && hasOtherHeading) return `by heading and size it is a rate, and it goes ${example}`;
    return undefined;
  });
}

/** Warns of columns that are taken as prices and do not behave so. `sound` has the places of the others. */
export function screenColumns(prices: Observations): { warnings: string[]; sound: number[] } {
  const { columns, names } = prices;
  const isGross = (column: Float64Array) => scattersAroundOne(column) && usualMove(column) > MAX_PEGGED_MOVE;
  const isHundredfold = (column: Float64Array) => Math.abs(column[0] - 100) < 25 && isGross(column.map((x) => x / 100));
  const gross = columns.map((column) => isGross(column) || isHundredfold(column));
  const faults = faultsOf(prices);
  const cumulative = columns.map(
    (column, at) => !faults[at] && !gross[at] && seemsCumulative(column, mentionsReturn(names[at])),
  );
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
  if (cumulative.includes(true)) {
    const [at, others] = [cumulative.indexOf(true), names.filter((_, index) => cumulative[index]).slice(1)];
    const found = `${quote(names[at])} starts at ${columns[at][0]} ${placeOf(prices, 0)}`;
    const more = others.length > 0 ? ` The same goes for ${listedNames(others, 3)}.` : "";
    warnings.push(
      `${found}, and seems to be a return so far rather than a price: if it is, give --values cumulative.${more}`,
    );
  }
  return { warnings: [...screenBars(prices), ...warnings], sound };
}
