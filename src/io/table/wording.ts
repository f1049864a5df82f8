import type { Table } from "../../lcp/table.js";
import { quote } from "../../options/field.js";
import { formatNumber } from "../report/cells.js";

export function tableTitle({ model }: Table): string {
  return `Critical values for ${model.name}`;
}

export function describeNull(model: Table["model"]): string {
  const settings = Object.entries(model).filter(([key]) => key !== "name" && key !== "lengths");
  return settings.map(([key, value]) => `${key} = ${quote(value)}`).join(", ");
}

export function describeReplications({ replications, seed }: { replications: number; seed: string }): string {
  return `${formatNumber(replications, "integer")} replication${replications === 1 ? "" : "s"}, seed ${quote(seed)}`;
}

export function describeEngine({
  engine,
  device,
  seconds,
}: {
  engine: string;
  device: string;
  seconds: number;
}): string {
  return `${engine} engine (${device}), ${formatNumber(seconds, { significant: 2 })} s`;
}

/** A probability in per cent, to three digits. */
export function percent(share: number, digits = 3): string {
  return `${formatNumber(100 * share, { significant: digits })}%`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
