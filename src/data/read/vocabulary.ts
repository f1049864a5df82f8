import { plainLetters } from "./calendar-words.js";

/** A heading in lower case, without accents, numbering, units in brackets or punctuation. */
function bare(heading: string): string {
  return plainLetters(heading.slice(0, 200))
    .replace(/^\d+[a-z]?\.\s+|(?<=\S)\s*[([][^()[\]]*[)\]]\s*$/g, "")
    .replace(/[^\p{L}\d]+/gu, " ")
    .trim();
}

function oneOf(words: string): (heading: string) => boolean {
  const pattern = new RegExp(`^(?:${plainLetters(words.replace(/\s*\n\s*/g, "|"))})$`, "u");
  return (heading) => pattern.test(bare(heading));
}

export const namesDates = oneOf(`(?:.* )?dates?(?: .*)?|(?:trade|trading|as ?of|data|obs|price|value)date|caldt|dt|ds
  date ?time|time ?stamp|(?:time )?period|time|(?:open|close|unix) time|unix|epoch|day|week|month|quarter|year|yyyymm(?:dd)?
  datum|tag|zeit|zeitraum|monat|jahr|fecha|data|dato|dia|jour|periode|periodo|tarih|tanggal|дата|日付|年月日|日期|날짜|일자`);
export const namesYears = oneOf("year|yr|yyyy|jahr|annee|ano|anno");
export const namesMonths = oneOf("month|mon|mo|mm|monat|mois|mes|mese");
export const namesDays = oneOf("day|dd|tag|jour|dia|giorno");
export const namesTimes = oneOf("time|zeit|uhrzeit|heure|hora");
export const namesDateParts = oneOf("year|quarter|month|week|day|weekday|day ?of ?(?:week|year)|hour|minute");
export const namesRowNumbers = oneOf("|unnamed 0(?: 1)?|index|idx|row|rownames|obs|no|nr|s no|sr no|id|n|t|i|x|1");

/** The label of a header row that identifies each series. */
export const labelsNames = oneOf(
  "(?:series |unique )?(?:id|code|key|identifier)|series|mnemonic|cdid|tickers?|symbols?|codigo.*",
);

/** The label of a row below the data that sums them up. */
export const labelsSummary = oneOf("totals?|sum|summe|mean|average|avg|median|min|max|std|sd|count|end");

/** A column that says which series a row belongs to. */
export const namesKeys = oneOf(`tickers?|tic|symbols?|permno|gvkey|isin|cusip|ric|name|stock|asset|security|instrument
  (?:series|ts|stock) (?:id|code|name|key)|series|key|id|code|variable|currency|country|maturity|tenor`);

/** What a column of a price file holds. The first four are worth analysing, and the earlier the better. */
const ROLES = {
  observation: oneOf("obs value(?: .*)?|observation value"),
  adjusted: oneOf(`adj(?:usted)? ?(?:close|closing)(?: price)?|(?:close|price) ?adj(?:usted)?|adj(?:usted)?(?: price)?
    cierre ajustado|adj schluss|cloture ajustee`),
  close: oneOf(`clos(?:e|ing)(?: ?price| last| value)?|schluss(?:kurs)?|cloture|fermeture|cierre|fechamento|chiusura
    slot(?:koers)?|zamkniecie|kapanıs|終値|收盘价?|收盤價?|종가`),
  price: oneOf(`price|prc|px last|last(?: price| trade)?|settle(?:ment)?(?: price)?|nav|value|rate|kurs|zuletzt|letzter
    dernier|cours|ultimo|precio|prezzo|simdi|цена|wert|valeur|valor`),
  range:
    oneOf(`(?:adj(?:usted)? ?|px )?(?:open(?:ing)?|high|low)(?: ?price)?|erster|eroffnung(?:skurs)?|(?:tages)?(?:hoch|tief)
    ouv(?:erture)?|plus (?:haut|bas)|apertura|abertura|maxim[oa]|minim[oa]|massimo|otwarcie|najwyzszy|najnizszy
    始値|高値|安値|开盘价?|最高价?|最低价?|시가|고가|저가|откр|макс|мин|\\d+(?:st|th) percentile`),
  companion: oneOf(`(?:total |px |adj |tick ?)?vol(?:umen?)?|wolumen|umsatz|stue?cke|turnover|shares traded|market ?cap
    出来高|成交量|거래량
    change|chg|pct change|variation|variacion|(?:log |daily )?returns?|dividends?|(?:stock )?splits?`),
};

export type Role = keyof typeof ROLES;
export const PREFERRED_ROLES: Role[] = ["observation", "adjusted", "close", "price"];

export function roleOf(heading: string): Role | undefined {
  return (Object.keys(ROLES) as Role[]).find((role) => ROLES[role](heading));
}
