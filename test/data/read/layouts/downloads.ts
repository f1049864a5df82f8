import { continental, lines } from "../sample.js";
import { A, B, bar, C, comma, each, quoted } from "./numbers.js";

/** Price files and statistical downloads. */
export const DOWNLOADS = [
  [
    "tickers that look like the fields of a bar",
    lines(
      "Date,NAV,LOW,KO",
      each(({ date, a, b, c }) => `${date},${a},${b},${c}`),
    ),
    { NAV: A, LOW: B, KO: C },
  ],
  [
    "one asset's number on every row",
    lines(
      "PERMNO,date,RET",
      each(({ date, b }) => `10107,${date},${b}`),
    ),
    { RET: B },
  ],
  [
    "a code after a description",
    lines(
      quoted("Date", "Overnight   [a] [b]   IUDSOIA", "Bank Rate   [a]   IUDBEDR"),
      each(({ on, b, c }) => quoted(on("{DD} {MMM} {YY}"), b, c)),
    ),
    { "Bank Rate [a] IUDBEDR": C },
    { columns: ["iudbedr"] },
  ],
  [
    "dollar signs",
    lines(
      "Date,Close/Last,Volume,Open,High,Low",
      each(({ on, at, a }) => `${on("{MM}/{DD}/{YYYY}")}, $${a}, ${at}, $${bar(a).join(", $")}`).reverse(),
    ),
    { "Close/Last": A },
  ],
  [
    "euro signs in Windows-1252",
    Buffer.from(
      lines(
        "Datum;Erster;Hoch;Tief;Schlusskurs;Stücke",
        each(({ on, a }) => `${on("{DD}.{MM}.{YY}")};${bar(a, continental).join(";")};${continental(a)} \x80;1.234`),
      ),
      "latin1",
    ),
    { Schlusskurs: A },
  ],
  [
    "French headings and volumes in K",
    lines(
      quoted("Date", "Dernier", "Ouv.", " Plus Haut", "Plus Bas", "Vol.", "Variation %"),
      each(({ on, a }) => quoted(on("{DD}/{MM}/{YYYY}"), continental(a), bar(a, continental), "5,52K", "-0,45%")),
    ),
    { Dernier: A },
  ],
  [
    "numbered headings",
    lines(
      "timestamp,1. open,2. high,3. low,4. close,5. adjusted close",
      each(({ date, a }) => [date, ...bar(a), a + 1, a].join()),
    ),
    { "5. adjusted close": A },
  ],
  [
    "headings in angle brackets",
    lines(
      "<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<VOL>",
      each(({ on, a }) => ["X.US", "D", on("{YYYY}{MM}{DD}"), "000000", ...bar(a), a, 0].join()),
    ),
    { "<CLOSE>": A },
  ],
  [
    "bars without a header",
    lines(
      each(({ on, at, a }) => [on("{YYYY}.{MM}.{DD}"), "00:00", at % 2 ? a + 1 : a - 1, a + 5, a - 5, a, at].join()),
    ),
    { Close: A },
  ],
  [
    "a rate with its percentiles",
    lines(
      "Effective Date,Rate Type,Rate (%),1st Percentile (%),Volume ($Billions),Footnote ID",
      each(({ on, c, b }) => `${on("{MM}/{DD}/{YYYY}")},SOFR,${c},${b},"1,900",`),
    ),
    { "Rate (%)": C },
  ],
  [
    "SDMX",
    lines(
      "KEY,FREQ,TIME_PERIOD,OBS_VALUE,OBS_STATUS,DECIMALS,TITLE",
      each(({ date, c }) => `EXR.D.USD,D,${date},${c},A,4,"Rate at 2.15 pm, 1 EUR in 2020"`),
    ),
    { OBS_VALUE: C },
  ],
  [
    "SDMX in long form",
    lines(
      "FREQ;BASE_CUR;Base Currency;UNIT_MULT;TIME_PERIOD;OBS_VALUE",
      each(({ date, a }) => `B;USD;US dollar;0;${date};${comma(a)}`),
      each(({ date, b }) => `B;JPY;Yen;2;${date};${comma(b)}`),
    ),
    { USD: A, JPY: B },
  ],
  [
    "a value among codes",
    lines(
      "REF_DATE,GEO,UOM_ID,VALUE,SYMBOL,DECIMALS",
      each(({ date, c }) => quoted(date, "Canada", 239, c, "", 2)),
    ),
    { VALUE: C },
  ],
  [
    "long form under a date of publication",
    lines(
      '"CubeId";"rates"',
      '"PublishingDate";"2020-10-05 10:00"',
      "",
      '"Date";"D0";"D1";"Value"',
      each(({ date, a, b }) => [`"${date}";"M0";"1J";"${a}"`, `"${date}";"M0";"10J";"${b}"`]),
    ),
    { "1J": A, "10J": B },
  ],
  [
    "long form with two keys",
    lines(
      "date,country,tenor,yield",
      each(({ date, a, b, c }) => [`${date},DE,2Y,${a}`, `${date},DE,5Y,${b}`, `${date},FR,2Y,${c}`]),
    ),
    { "DE 2Y": A, "DE 5Y": B, "FR 2Y": C },
  ],
  [
    "long form with numbers as keys",
    lines(
      "PERMNO,date,RET",
      each(({ on, a }) => `10107,${on("{YYYY}{MM}{DD}")},${a}`),
      each(({ on, b }) => `14593,${on("{YYYY}{MM}{DD}")},${b}`),
    ),
    { 10107: A, 14593: B },
  ],
  [
    "dates of release beside those of the data",
    lines(
      "realtime_start,realtime_end,date,value",
      each(({ date, c }) => `2024-01-05,2024-01-05,${date},${c}`),
    ),
    { value: C },
  ],
];
