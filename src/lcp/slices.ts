import type { DrawLayout, DrawSlice } from "./layout.js";
import { raise } from "./rules.js";

/** A rank key is the leading 16 bits of a statistic's magnitude, which order statistics to within 0.4%. */
export const RANK_KEYS = 1 << 16;

const keyValue = new Float32Array(1);
const keyBits = new Uint32Array(keyValue.buffer);

export function sliceOf(layout: DrawLayout, rows: Float32Array): DrawSlice {
  if (layout.slice) return layout.slice(rows);
  const width = layout.columns.length;
  return {
    summarise(k, keys, at) {
      let [sum, squares] = [0, 0];
      for (let row = 0; row * width < rows.length; row++) {
        const statistic = layout.statistic(rows, row * width, k);
        sum += statistic;
        squares += statistic * statistic;
        keyValue[0] = statistic;
        keys[at + row] = keyBits[0] >>> 15;
      }
      return { sum, squares };
    },
    riskSum(k, power) {
      let sum = 0;
      for (let at = 0; at < rows.length; at += width) sum += raise(layout.risk(rows, at, k), power);
      return sum;
    },
  };
}
