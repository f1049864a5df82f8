import type { ColumnHints, Series } from "./series.js";

const BASIS_POINTS =
  /(?<!\p{L})(?:[Bb]ps?|BPS|p\.?b|б\.?\s?п)(?!\p{L})|(?<=\p{Ll})Bps?$|[([]BP[)\]]|(?<=(?:YIELD|RATE|SPREAD|OAS|CDS)[ _])BP$/u;
const BASIS_WORDS =
  /bas[ie]s?[ _-]?(?:p(?:oin|unk|un)t|pts)|points? de base|p[uo]ntos?[ -]b[aá]s|punti base|baz puan|базисн|基[点點]|ベーシス|베이시스/iu;
const PER_CENT = /%|％|per ?cent|pct|prozent|pour ?cent/i;
const CUMULATIVE =
  /(?<!\p{L})[ck]um(?!\p{L})|[ck]umul|k[uü]m[uü]l|[ck]um(?:log)?ret|since (?:inception|start)|累[计計積积]|누적|накопл|кумулят|tích l[uũ][yỹ]/iu;
const RETURN =
  /ret(?!\p{L})|rets|return|retorno|rend[ei]|rentab|perf|gain|growth|entwicklung|ertrag|avkast|afkast|zwrot|getiri|tuotto|hozam|v[yý]nos|lợi (?:nhuận|suất)|收益|回报|報酬|涨|リターン|収益|騰落|수익|доходн/iu;
const GROSS = /gross|brut|1\s?\+\s?r|relative|factor|faktor/i;

/** What a heading says of its column's numbers. */
export function hintsIn(heading: string): ColumnHints {
  const text = heading.slice(0, 1000);
  const isCumulative = CUMULATIVE.test(text) && RETURN.test(text);
  const holds = isCumulative ? (/log|对数/i.test(text) ? "cumulative log" : "cumulative") : GROSS.test(text) && "gross";
  const isBp = BASIS_POINTS.test(text) || BASIS_WORDS.test(text);
  const units = isBp ? "bp" : isCumulative && PER_CENT.test(text) && "percent";
  return { ...(holds && { holds }), ...(units && { units }) };
}

export const mentionsReturn = (heading: string) =>
  [CUMULATIVE, RETURN].some((words) => words.test(heading.slice(0, 1000)));

/** Whether text above a table gives basis points as the unit of all of it. */
export function declaresBasisPoints(text: string): boolean {
  return hintsIn(text).units === "bp" && !PER_CENT.test(text);
}

/** For each column, what its name, its cells and the rest of its file say of it. */
export function hintsOf({ names = [], percent = [], hints = [] }: Series): ColumnHints[] {
  return names.map((name, at) => ({ ...hintsIn(name), ...hints[at], ...(percent[at] && { units: "percent" }) }));
}
