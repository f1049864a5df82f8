// The answer in a sentence or two. The rule decides the window, and the p-value how firmly these speak.
import { counted } from "../../base/wording.js";
import { percent } from "../../calibration/table/wording.js";
import { formatNumber } from "../../output/report/cells.js";
import type { Change, Detection, DetectionResult } from "./detection.js";
import { type Figure, figuresOf, isUndetermined, perPeriod, slopeNamed, yearlyFigures } from "./estimates.js";

/** A change is claimed only at or below this p-value. */
export const CLAIM_LEVEL = 0.05;
const MAX_NAMED = 3;

type Subject = Pick<Detection, "model" | "data" | "simulation" | "rule">;

function describeP(p: number, isBound = false): string {
  if (p < 0.001) return "p < 0.001";
  if (isBound) return `p ≤ ${formatNumber(p, { significant: 2 })}, the least that these replications can show`;
  // Rounding must not carry it across the level at which the wording changes.
  return `p = ${p > CLAIM_LEVEL && p < 0.0505 ? "0.051" : formatNumber(p, { significant: 2 })}`;
}

function strengthOf(p: number, isBound = false): string {
  return p <= 0.01 ? "strong" : isBound ? "moderate or better" : "moderate";
}

/** "on 2020-01-31", or "in row 7". */
function onDate(label: string): string {
  return /^\d+$/.test(label) ? `in row ${label}` : `on ${label}`;
}

const spoken = (label: string) => (/^\d+$/.test(label) ? `row ${label}` : label);

function describeDate({ date, from, to }: Change): string {
  return `${onDate(date)} (95% interval: ${from === to ? "that alone" : `${from} to ${to}`})`;
}

function describeMove(before: Figure, after: Figure, frequency?: string): string {
  const shown = ({ value, unit }: Figure) =>
    value !== null && unit ? percent(value) : formatNumber(value ?? Number.NaN, { significant: 3 });
  return `${shown(before)} to ${shown(after)}${after.unit ? ` ${perPeriod(after.unit, frequency)}` : ""}`;
}

/** The determined parameters that moved by over two standard errors, the clearest first; or else the one that moved most. */
function whatChanged(subject: Subject, { before, after }: Change): string {
  const { model, data } = subject;
  if (!before || !after) return "";
  const olds = figuresOf(model.name, before);
  const moves = figuresOf(model.name, after).map((now, at) => {
    const error = Math.hypot(now.standardError ?? Number.NaN, olds[at].standardError ?? Number.NaN);
    return { old: olds[at], now, size: Math.abs(Number(now.value) - Number(olds[at].value)) / error };
  });
  const measured = moves
    .filter(({ now, size }) => size >= 0 && ![before, after].some((side) => isUndetermined(side, now.name)))
    .sort((one, other) => other.size - one.size);
  const named = measured.length > 0 ? measured.filter(({ size }, rank) => rank === 0 || size > 2) : moves;
  const [[wasYearly], [isYearly]] = [before, after].map((side) => yearlyFigures(subject, side));
  const inYears = isYearly?.value ? ` (${describeMove(wasYearly, isYearly)})` : "";
  const phrases = named
    .slice(0, MAX_NAMED)
    .map(
      ({ old, now }, rank) =>
        `${slopeNamed(subject, now.name) ?? now.name} ${rank === 0 ? "went " : ""}from ${describeMove(old, now, data.frequency)}`,
    );
  const ofMatrix = "mixing" in after.estimate ? "the mixing matrix is new, and " : "";
  return `: ${ofMatrix}${new Intl.ListFormat("en-GB").format(phrases)}${inYears}`;
}

/** What the result says, and what the user might do next, which only a report can say. */
interface Answer {
  finding: string;
  advice?: string;
}

const TOO_RECENT = " The interval reaches the last date, so the change may be newer, and larger, than this.";

/** The older change that the overall p-value speaks of, if it is not that of the change that was dated. */
export function sourceOfPValue({ change, pValue }: DetectionResult): Change | undefined {
  return Number(change?.pValue) > Number(pValue) ? change?.clearer : undefined;
}

function afterRejection(subject: Subject, result: DetectionResult, change: Change): Answer {
  const { pValue, accepted, falseAlarm = 0 } = result;
  const found = `${describeDate(change)}${whatChanged(subject, change)}.${change.to === result.date ? TOO_RECENT : ""}`;
  if (pValue === null) {
    const chance = `Without any change, this test would find one in ${percent(falseAlarm)} of series.`;
    return { finding: `A change is dated ${found} ${chance}` };
  }
  const beyondEveryDraw = result.pValues.includes(1 / (subject.simulation.replications + 1));
  if (pValue > CLAIM_LEVEL && beyondEveryDraw) {
    return {
      finding:
        `The replications are too few to settle whether the series changed (${describeP(pValue, true)}). ` +
        `If it did, that was ${found}`,
      advice: "Give more --replications.",
    };
  }
  if (pValue > CLAIM_LEVEL) {
    return {
      finding:
        `There is no firm evidence of a change (${describeP(pValue)}), though the rule rejects at step ${accepted + 1} ` +
        `and ends the window there. If there was one, it came ${found}`,
    };
  }
  const own = change.pValue ?? pValue;
  const claimAt = (p: number, isBound = false) =>
    `The series changed ${found} The evidence is ${strengthOf(p, isBound)}: ${describeP(p, isBound)}.`;
  const clearer = sourceOfPValue(result);
  if (clearer) {
    const older = `an older, clearer change ${describeDate(clearer)}, with ${describeP(pValue, beyondEveryDraw)}`;
    const doubt = `The rule rejects at step ${accepted + 1}, on weak evidence (${describeP(own)}). If that is a change, it came ${found}`;
    return {
      finding: `${own > CLAIM_LEVEL ? doubt : claimAt(own)} Longer windows hold ${older}.`,
      advice: "To date every change, use --regimes.",
    };
  }
  if (own > CLAIM_LEVEL && (subject.rule !== "level" || falseAlarm > 1.1 * CLAIM_LEVEL)) {
    return {
      finding:
        `Longer windows hold a change (${describeP(pValue)}), but the rule rejects already at step ${accepted + 1}, on weak ` +
        `evidence (${describeP(own)}). If that is a change too, it came ${found}`,
      advice: `To date only clear changes, use --level ${CLAIM_LEVEL}.`,
    };
  }
  return { finding: claimAt(pValue, beyondEveryDraw) };
}

function withoutRejection({ pValue, length, since }: DetectionResult): Answer {
  const window = `${counted(length, "observation")} since ${spoken(since)}`;
  if (pValue === null || pValue > CLAIM_LEVEL) {
    return { finding: `No change was found in the ${window}${pValue === null ? "" : ` (${describeP(pValue)})`}.` };
  }
  return {
    finding: `There is evidence of a change (${describeP(pValue)}), but no step rejects under this rule, so the window keeps all ${window}.`,
    advice: "A higher --level would date it.",
  };
}

export function answerOf(subject: Subject, result: DetectionResult, { withAdvice = true } = {}): string {
  const { finding, advice } = result.change ? afterRejection(subject, result, result.change) : withoutRejection(result);
  return advice && withAdvice ? `${finding} ${advice}` : finding;
}

/** The answer for --regimes. */
export function regimesAnswerOf({ regimes = [], expectedFalseChanges = 0, data }: Detection): string {
  const changes = regimes.flatMap(({ change }) => change ?? []);
  const expected = formatNumber(expectedFalseChanges, { significant: 2 });
  const chance = `At this level and length, about ${expected} false changes are to be expected.`;
  const columns = regimes[0].column && counted(data.columns.length, "column");
  if (changes.length === 0)
    return `No change was found in ${columns ?? counted(data.observations, "observation")}. ${chance}`;
  const found = `${counted(changes.length, "change")} ${changes.length > 1 ? "were" : "was"} found`;
  if (columns) return `${found} in ${columns}. ${chance}`;
  const newest = `${changes.length > 1 ? "the newest" : "it"} came ${describeDate(changes[changes.length - 1])}`;
  return `${found}, making ${regimes.length} regimes; ${newest}. ${chance}`;
}
