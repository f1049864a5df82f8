import { type Columns, dot } from "../../base/numeric/columns.js";
import { standardised } from "../summaries.js";

function orderings(items: number[]): number[][] {
  if (items.length < 2) return [items];
  return items.flatMap((first) => orderings(items.filter((item) => item !== first)).map((rest) => [first, ...rest]));
}

/** The components, standardised, in the order and with the signs that are nearest to the sources. For a few only. */
export function matchedTo(sources: Columns, components: Columns): Columns {
  const standard = components.map(standardised);
  const products = sources.map((source) => standard.map((component) => dot(source, component)));
  const score = (order: number[]) => order.reduce((sum, j, i) => sum + Math.abs(products[i][j]), 0);
  const best = orderings([...sources.keys()]).reduce((one, other) => (score(other) > score(one) ? other : one));
  return best.map((j, i) => (products[i][j] < 0 ? standard[j].map((value) => -value) : standard[j]));
}
