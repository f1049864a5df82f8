import { memoryLimit } from "#platform";
import { InputError } from "./errors.js";

/** The rest is for the data, and for the collector to work in. */
const USABLE_SHARE = 0.8;

const gigabytes = (bytes: number) => `${Number((bytes / 1e9).toPrecision(2))} GB`;

/** Refuses a result of about so many bytes if it cannot be held, since running out of memory ends the whole process. */
export function refuseUnlessFits(bytes: number, what: string, cure: string, option: string): void {
  const room = USABLE_SHARE * memoryLimit();
  if (bytes <= room) return;
  const needed = Math.ceil(bytes / USABLE_SHARE / 2 ** 30) * 1024;
  throw new InputError(
    `${what} would take about ${gigabytes(bytes)} of memory, and there is room for ${gigabytes(room)}: ${cure}, ` +
      `or set NODE_OPTIONS=--max-old-space-size=${needed} if the machine has that many MB`,
    option,
  );
}
