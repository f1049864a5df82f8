import { strToU8, zipSync } from "fflate";

const escaped = (text) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const STYLES = { date: 1, customDate: 2, percent: 3, currency: 4 };

/** An .xlsx file. A cell is text, a number, null, or `{ date | customDate | percent | currency: number }`. */
export function workbook(sheets, { date1904 = false, inline = false } = {}) {
  const strings = [];
  const cellXml = (cell, place) => {
    if (cell === null) return "";
    if (typeof cell === "number") return `<c r="${place}"><v>${cell}</v></c>`;
    if (typeof cell === "object") {
      const [[style, value]] = Object.entries(cell);
      return `<c r="${place}" s="${STYLES[style]}"><f>1+1</f><v>${value}</v></c>`;
    }
    if (inline) return `<c r="${place}" t="inlineStr"><is><t>${escaped(cell)}</t></is></c>`;
    return `<c r="${place}" t="s"><v>${strings.push(cell) - 1}</v></c>`;
  };
  const rowXml = (cells, row) =>
    `<row r="${row + 1}">${cells.map((cell, at) => cellXml(cell, String.fromCharCode(65 + at) + (row + 1))).join("")}</row>`;
  const names = Object.keys(sheets);
  const parts = Object.fromEntries(
    names.map((name, at) => [
      `xl/worksheets/sheet${at}.xml`,
      `<worksheet><sheetData>${sheets[name].map((cells, row) => (cells.length ? rowXml(cells, row) : "")).join("")}</sheetData></worksheet>`,
    ]),
  );
  const list = names.map((name, at) => `<sheet name="${escaped(name)}" sheetId="${at + 1}" r:id="rId${at}"/>`);
  const links = names.map((_, at) => `<Relationship Id="rId${at}" Target="worksheets/sheet${at}.xml"/>`);
  const formats = String.raw`<numFmt numFmtId="164" formatCode="dd\.mm\.yyyy"/><numFmt numFmtId="165" formatCode="[Red]0.00&quot; USD&quot;"/>`;
  const styles = [0, 14, 164, 10, 165].map((id) => `<xf numFmtId="${id}"/>`).join("");
  Object.assign(parts, {
    "xl/workbook.xml": `<workbook><workbookPr date1904="${+date1904}"/><sheets>${list.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${links.join("")}</Relationships>`,
    "xl/sharedStrings.xml": `<sst>${strings.map((text) => `<si><t>${escaped(text)}</t></si>`).join("")}</sst>`,
    "xl/styles.xml": `<styleSheet><numFmts>${formats}</numFmts><cellXfs>${styles}</cellXfs></styleSheet>`,
  });
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}
