// Maps from random words to variates. shaders/common/random.wgsl mirrors them.

/** Exact in single precision, and strictly inside (0, 1). */
export function uniformOf(word: number): number {
  return ((word >>> 9) + 0.5) * 2 ** -23;
}

/**
 * The top bit is the sign and the rest a tail probability, which keeps both tails' resolution.
 * The quantile is Wichura's rational approximation (AS 241), good to seven digits.
 */
export function normalOf(word: number): number {
  const tail = ((word & 0x7fffffff) + 0.5) * 2 ** -32;
  const sign = (word >> 31) | 1;
  if (tail >= 0.075) {
    const q = 0.5 - tail;
    const r = 0.180625 - q * q;
    const numerator = ((59.10937472 * r + 159.29113202) * r + 50.434271938) * r + 3.3871327179;
    return (sign * q * numerator) / (((67.1875636 * r + 78.757757664) * r + 17.895169469) * r + 1);
  }
  const r = Math.sqrt(-Math.log(tail)) - 1.6;
  const numerator = ((0.17023821103 * r + 1.3067284816) * r + 2.75681539) * r + 1.4234372777;
  return (sign * numerator) / ((0.12021132975 * r + 0.7370016425) * r + 1);
}
