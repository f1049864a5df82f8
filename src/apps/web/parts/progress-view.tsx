import { formatDuration, type Progress } from "../../../base/progress.js";
import { formatNumber } from "../../../output/report/cells.js";
import { withWholeDates } from "./messages.js";

export function whole(count: number): string {
  return formatNumber(count, "integer");
}

export function describeRate(perSecond: number): string {
  const rounded = Number(perSecond.toPrecision(2));
  return `${rounded < 10 ? rounded : whole(rounded)} a second`;
}

export function describeCount({ done, total, unit }: Progress): string {
  return `${whole(done)} of ${whole(total)} ${unit}`;
}

export function describePace({ perSecond, secondsLeft }: Progress): string[] {
  return secondsLeft === undefined ? [] : [describeRate(perSecond), `${formatDuration(secondsLeft)} left`];
}

interface StatusProps {
  headline: string;
  details: string[];
  /** Of the work that is done; "unknown" while it starts, and absent when there is no bar to show. */
  share?: number | "unknown";
}

export function Status({ headline, details, share }: StatusProps) {
  return (
    <div class="status">
      <strong role="status">{headline}</strong>
      <p class="help">{withWholeDates(details.join(" · "))}</p>
      {share === "unknown" && <progress aria-label="Progress" />}
      {typeof share === "number" && <progress aria-label="Progress" value={share} />}
    </div>
  );
}
