import { gzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { inspectSeries, readSeries } from "../../../src/index.js";
import { file, lines, refusal } from "./sample.js";
import { workbook } from "./workbook.js";

const [D1, D2, D3, D4] = ["2020-01-02", "2020-01-03", "2020-01-06", "2020-01-07"];
const bars = (...rows) =>
  lines(
    "Date,Open,Close,Volume",
    rows.map(([date, close]) => `${date},1.5,${close},10`),
  );

describe("columns", () => {
  const wide = lines('date,A,"B, Inc.",C,note', ",first,second,third,", `${D1},1.5,2.5,3.5,x`, `${D2},1.6,2.6,3.6,y`);
  const long = lines(
    "Date,Symbol,Open,Close",
    [D1, D2].flatMap((date) => [`${date},X,1.5,2.5`, `${date},Y,3.5,4.5`]),
  );
  const namesOf = (text, columns) => readSeries(text, { columns }).names;

  test("are picked by name in any case, by number, or by another header row", () => {
    expect(namesOf(wide, ["c", 1])).toEqual(["C", "A"]);
    expect(namesOf(wide, ["second"])).toEqual(["B, Inc."]);
    expect(namesOf(wide, ["B", "Inc."])).toEqual(["B, Inc."]);
  });

  test("of several assets are picked by asset, by field, or by both", () => {
    expect(readSeries(long, { columns: ["y"] }).values).toEqual([[4.5, 4.5]]);
    expect(namesOf(long, ["Open"])).toEqual(["X Open", "Y Open"]);
    expect(namesOf(long, ["Y Open", "X Close"])).toEqual(["Y Open", "X"]);
  });

  test("that are unknown, hold text or are named twice are refused, with what there is", () => {
    expect(refusal(wide, { columns: ["Z"] }).message).toMatch(/no column "Z"; there are "A", "B, Inc.", "C"/);
    expect(refusal(wide, { columns: ["note"] }).message).toMatch(/"note" holds no numbers/);
    expect(refusal(wide, { columns: ["a", "1"] }).message).toMatch(/"A" twice/);
  });

  test("of one name are told apart", () => {
    expect(readSeries(lines("date,A,A", `${D1},1.5,2.5`))).toMatchObject({
      names: ["A", "A (2)"],
      warnings: [expect.any(String)],
    });
  });

  test("that are not read cannot spoil the others", () => {
    const text = lines("date,A,B", `${D1},1.5,oops`, `${D2},1.6,`, `${D3},1.7,2.5`, `${D4},1.8,2.6`);
    expect(readSeries(text, { columns: ["A"] }).values).toEqual([[1.5, 1.6, 1.7, 1.8]]);
  });
});

describe("rows", () => {
  const twice = lines("date,A", `${D1},1.5`, `${D2},1.6`, `${D2},1.7`, `${D3},1.8`);
  const gappy = lines("date,A,B", `${D1},1.5,`, `${D2},1.6,2.5`, `${D3},NA,2.6`, `${D4},1.7,2.7`);

  test("a date with two values is refused with both lines, until --duplicates settles it", () => {
    expect(refusal(twice)).toMatchObject({
      option: "duplicates",
      message: expect.stringMatching(/2020-01-03.*1.6 on line 3 and 1.7 on line 4.*--duplicates/),
    });
    expect(readSeries(twice, { duplicates: "first" }).values).toEqual([[1.5, 1.6, 1.8]]);
    expect(readSeries(twice, { duplicates: "last" }).values).toEqual([[1.5, 1.7, 1.8]]);
  });

  test("a plain repeat is dropped and reported", () => {
    expect(inspectSeries(twice.replace("1.7", "1.60")).droppedRows).toEqual([{ at: D2, reason: "repeated date" }]);
  });

  test("gaps are dropped, filled or refused", () => {
    expect(readSeries(gappy)).toMatchObject({ dates: [D2, D4], warnings: [expect.stringContaining("Only 2 of 4")] });
    expect(readSeries(gappy, { gaps: "previous" }).values[0]).toEqual([1.6, 1.6, 1.7]);
    expect(refusal(gappy, { gaps: "error" }).message).toContain(`"B" has no value on ${D1}`);
  });

  test("only what lies within --from and --to counts as dropped", () => {
    expect(inspectSeries(gappy, { from: D2, to: "2020-01" })).toMatchObject({ from: D2, to: D4, dropped: 1 });
  });

  test("a row without a date is dropped with a warning", () => {
    expect(inspectSeries(twice.replace(`${D2},1.7`, ",1.7"))).toMatchObject({
      observations: 3,
      droppedRows: [{ at: "line 4", reason: "no date" }],
      warnings: [expect.stringContaining("line 4")],
    });
  });

  test("rows in no order are sorted, and those without dates reversed on request", () => {
    expect(readSeries(lines("date,A", `${D2},2.5`, `${D3},3.5`, `${D1},1.5`)).values).toEqual([[1.5, 2.5, 3.5]]);
    expect(readSeries(lines("A", 1.5, 2.5, 3.5), { newestFirst: true }).values).toEqual([[3.5, 2.5, 1.5]]);
  });

  test("a comma within an unquoted number is refused, in one row or in all", () => {
    expect(refusal(lines("date,A", `${D1},998.5`, `${D2},1,002.5`, `${D3},999.5`)).message).toMatch(
      /line 3 has 3 cells/,
    );
    for (const heading of ["date", "Stichtag"]) {
      expect(refusal(lines(`${heading},A`, `${D1},1,5`, `${D2},1,6`)).message).toMatch(/line 2 has 3 cells/);
    }
  });

  test("an empty row among numbers without dates is a missing value", () => {
    expect(inspectSeries(lines("A", 1.5, "", 2.5, "", "")).droppedRows).toEqual([
      { at: "row 2", reason: "missing value" },
    ]);
  });

  test("a row with another separator is refused", () => {
    expect(refusal(lines("date,A", `${D1},1.5`, `${D2};1.6`, `${D3},1.7`, `${D4},1.8`)).message).toContain("line 3");
  });

  test("values that happen to count the rows are still values", () => {
    expect(readSeries(lines("date,x", `${D1},1`, `${D2},2`, `${D3},3`)).values).toEqual([[1, 2, 3]]);
  });

  test("a row that is cut short gets a warning", () => {
    expect(readSeries(lines("date,A,B", `${D1},1.5,2.5`, `${D2},1.5,2.5`, `${D3},1.`)).warnings[0]).toContain("line 4");
  });

  test("lines are counted as an editor counts them", () => {
    const text = `\r\ndate,"A\r\n(USD)"\r\n${D1},1.5\r\n\r\n${D2},oops\r\n${D3},1.5\r\n`;
    expect(refusal(text).message).toContain('"A (USD)" has "oops" on line 6');
  });
});

describe("options overrule what is found", () => {
  test("--header reads a second table, which a warning points to", () => {
    const text = lines("date,A", `${D1},1.5`, `${D2},1.6`, "", "Others", "date,B", `${D1},2.5`, `${D2},2.6`);
    expect(readSeries(text).warnings).toEqual([expect.stringContaining("--header 6")]);
    expect(readSeries(text, { header: 6 })).toMatchObject({ names: ["B"], values: [[2.5, 2.6]] });
  });

  test("--date-column", () => {
    const text = lines("start,end,A", `${D1},${D3},1.5`, `${D2},${D4},1.6`);
    expect(readSeries(text, { dateColumn: "end" }).dates).toEqual([D3, D4]);
    expect(readSeries(text, { dateColumn: "none" })).not.toHaveProperty("dates");
  });

  test("--key-column", () => {
    const text = lines(
      "date,term,A",
      [D1, D2].flatMap((date) => [`${date},2,1.5`, `${date},10,2.5`]),
    );
    expect(refusal(text).message).toContain("--key-column");
    expect(readSeries(text, { keyColumn: "term" }).names).toEqual(["2", "10"]);
  });

  test("--encoding", () => {
    const bytes = Buffer.from(lines("date,\xca\xf3\xf0\xf1", `${D1},1.5`), "latin1");
    expect(readSeries(bytes).notes[0]).toContain("--encoding");
    expect(readSeries(bytes, { encoding: "windows-1251" }).names).toEqual(["Курс"]);
    expect(refusal(bytes, { encoding: "klingon" }).option).toBe("encoding");
  });

  test("--sheet", () => {
    const book = workbook({ "P&L": [["A"], [1.5], [2.5]], Two: [["B"], [3.5], ["oops"], [4.5]] });
    expect(readSeries(book).notes[0]).toContain('"P&L", not "Two" (--sheet)');
    expect(refusal(book, { sheet: 2 }).message).toContain('"oops" on row 3');
    expect(refusal(book, { sheet: "Three" }).message).toContain('"P&L", "Two"');
  });
});

describe("several files", () => {
  const x = file("data/X.csv", bars([D1, 1.1], [D2, 1.2], [D3, 1.3]));
  const y = file(
    "Y.csv",
    lines("Datum;Hoch;Schluss", "07.01.2020;9,5;2,4", "06.01.2020;9,5;2,3", "03.01.2020;9,5;2,2"),
  );

  test("are joined on their common dates, and closes take their file's name", () => {
    expect(readSeries([x, y])).toMatchObject({
      names: ["X", "Y"],
      dates: [D2, D3],
      values: [
        [1.2, 1.3],
        [2.2, 2.3],
      ],
    });
    expect(inspectSeries([x, y]).droppedRows.map(({ at }) => at)).toEqual([D1, D4]);
  });

  test("keep headings that tell them apart", () => {
    const named = (name) => file("download.csv", lines(`date,${name}`, `${D1},1.5`));
    expect(readSeries([named("DTB3"), named("DGS10")]).names).toEqual(["DTB3", "DGS10"]);
  });

  test("are named in messages", () => {
    expect(refusal([x, file("Z.csv", bars([D1, 1.5], [D2, "oops"], [D3, 1.5]))]).message).toMatch(/^Z.csv: .*line 3/);
    expect(refusal([x, file("Z.csv", lines("A", 1.5))]).message).toMatch(/^Z.csv: .*no dates/);
    expect(refusal([x, file("Z.csv", bars([D4, 1.5]))]).message).toMatch(/none of the 4 dates.*"Z" lacks 3/);
  });
});

test.each([
  ["nothing", "", /empty/],
  ["a header alone", "date,A\n", /no rows of numbers/],
  ["dates alone", lines("date", D1, D2), /no column holds numbers/],
  ["missing values alone", lines("date,A", `${D1},NA`, `${D2},NA`), /no column holds numbers/],
  ["a web page", "<!DOCTYPE html><html>404</html>", /web page/],
  ["JSON", '{"a": [1, 2]}', /JSON/],
  ["an old workbook", Buffer.from("d0cf11e0a1b11ae1", "hex"), /\.xls .*save it as/],
  ["a workbook cut short", workbook({ One: [[1]] }).subarray(0, 300), /damaged/],
  ["a gzip file cut short", gzipSync(Buffer.from(bars([D1, 1.5], [D2, 1.6]))).subarray(0, 40), /damaged/],
  ["a picture", Buffer.from(`89504e470d0a1a0a${"00010203".repeat(50)}`, "hex"), /not text/],
  ["too many columns", "1,".repeat(20_001), /limit of 20,000 columns/],
  ["too many bytes", new Uint8Array(250_000_001), /limit of 250 MB/],
  ["no file at all", 5, /bytes or its text/],
])("%s is refused in plain words", (_, input, message) => {
  expect(refusal(input).message).toMatch(message);
});
