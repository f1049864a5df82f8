import { lines } from "../sample.js";
import { A, B, both, C, comma, each, plain, quoted } from "./numbers.js";

/** What stands above and below a table: each case is a name, a file, and the columns that it must give. */
export const HEADERS = [
  [
    "a description of the series in blocks above",
    lines(
      '"TERMS"',
      '"https://example.org/"',
      "",
      '"SERIES"',
      '"id","label","description"',
      '"V1","One","A rate, daily"',
      '"V2","Two","5 years"',
      "",
      '"OBSERVATIONS"',
      '"date","V1","V2"',
      each(({ date, a, b }) => quoted(date, a, b)),
      "",
      '"ERRORS"',
    ),
    { V1: A, V2: B },
  ],
  [
    "labelled header rows, with dates among them",
    lines(
      "F1 RATES",
      "Title,Target,Overnight",
      "Frequency,Daily,Daily",
      "Units,Per cent,Per cent",
      "",
      "",
      "Source,X,Y",
      "Publication date,20-Nov-2020,20-Nov-2020",
      "Series ID,FIR1,FIR2",
      each(({ on, a, b }) => `${on("{DD}-{MMM}-{YYYY}")},${a},${b}`),
    ),
    { FIR1: A, FIR2: B },
  ],
  [
    "a code, then a blank line and descriptions",
    lines(
      "Series code,FM01'ST",
      "",
      'Name of time-series,"Call Rate, Average"',
      "Unit,percent per annum",
      "Start of time-series,1998/01/05",
      each(({ on, c }) => `${on("{YYYY}/{M}/{D}")},${c}`),
    ),
    { "FM01'ST": C },
  ],
  [
    "header rows in Spanish, and a source below",
    lines(
      '"CÓDIGO DE LA SERIE",D_1,D_2',
      '"NÚMERO SECUENCIAL",905793,905796',
      '"DESCRIPCIÓN","Letras","Bonos"',
      '"FRECUENCIA","DIARIA","DIARIA"',
      each(
        ({ on, a, b }) =>
          `"${on("{DD} {MMM} {YYYY}").replace("Dec", "DIC").replace("Jan", "ENE").replace("Apr", "ABR")}",${a},${b}`,
      ),
      '"FUENTE","Banco","Banco"',
      '"NOTAS","",""',
    ),
    { D_1: A, D_2: B },
  ],
  [
    "a title that fills its row with commas",
    lines(
      "Interest Rate,,(Unit : %)",
      "Date,1Y,2Y",
      each(({ date, a, b }) => `${date},${a},${b}`),
      ",,",
      '"If it fails, clear the cache.",,',
    ),
    { "1Y": A, "2Y": B },
  ],
  [
    "a title with a comma",
    lines(
      "Rates, daily",
      "Stichtag,Zins",
      each(({ date, c }) => `${date},${c}`),
    ),
    { Zins: C },
  ],
  ["a date of export above the table", lines("2024-01-05", "Exported,2024-01-05", "Rows,90", "", plain), both],
  [
    "units below the names",
    lines(
      "Stichtag,A,B",
      ",USD,EUR",
      each(({ date, a, b }) => `${date},${a},${b}`),
    ),
    both,
  ],
  [
    "maturities as names",
    lines(
      "Date,0.25,10",
      each(({ date, a, b }) => `${date},${a},${b}`),
    ),
    { 0.25: A, 10: B },
  ],
  ["no header", lines(each(({ date, a, b }) => `${date},${a},${b}`)), { "column 1": A, "column 2": B }],
  [
    "a header in a comment",
    lines(
      "# made by a script, 2020",
      "# date A B",
      each(({ date, a, b }) => `${date} ${a} ${b}`),
    ),
    both,
  ],
  ["totals below", `${plain}Total,1,2\nAverage,3,4\n`, both],
  [
    "the header repeated",
    lines(
      "date,A,B",
      each(({ date, at, a, b }) => [...(at === 40 ? ["date,A,B"] : []), `${date},${a},${b}`]),
    ),
    both,
  ],
  [
    "a header that changes",
    lines(
      "Datum|1 AUD|1 RUB|1 USD",
      each(({ on, at, a, b }) => [
        ...(at === 40 ? ["Datum|1 AUD|1 USD"] : []),
        `${on("{DD}.{MM}.{YYYY}")}|${comma(a)}|${at < 40 ? "0,3|" : ""}${comma(b)}`,
      ]),
    ),
    { "1 AUD": A, "1 USD": B },
    { columns: ["1 aud", "1 usd"] },
  ],
  [
    "a second table below",
    lines(
      "  Value weighted",
      ",A,B",
      each(({ on, a, b }) => `${on("{YYYY}{MM}{DD}")},${a},${b}`),
      "",
      "  Equal weighted",
      ",A,B",
      each(({ on, c }) => `${on("{YYYY}{MM}{DD}")},${c},${c}`),
    ),
    both,
  ],
];
