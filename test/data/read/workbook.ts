import { strToU8, zipSync } from "fflate";

const escaped = (text) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const STYLES = { date: 1, customDate: 2, percent: 3, currency: 4, wholePercent: 5, percentSign: 6 };
const USUAL_PATHS = {
  folder: "xl",
  workbook: "workbook.xml",
  sharedStrings: "sharedStrings.xml",
  styles: "styles.xml",
};
export const ODD_PATHS = { folder: "Book", workbook: "workbook2.xml", sharedStrings: "Text.xml", styles: "Looks.xml" };

const link = (id, type, target) =>
  `<Relationship Id="${id}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${type}" Target="${target}"/>`;

/**
 * An .xlsx file. A cell is text, a number, null, or `{ style: number }` with a key of STYLES. `merges` has ranges such
 * as B1:C1, `paths` says where the links point, and `stored` gives the name in the archive for a part's path.
 */
export function workbook(
  sheets,
  { date1904 = false, inline = false, merges = [], paths = USUAL_PATHS, stored = (path) => path, level = 6 } = {},
) {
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
  const { folder } = paths;
  const merged = `<mergeCells>${merges.map((ref) => `<mergeCell ref="${ref}"/>`).join("")}</mergeCells>`;
  const parts = Object.fromEntries(
    names.map((name, at) => [
      `${folder}/worksheets/sheet${at}.xml`,
      `<worksheet><sheetData>${sheets[name].map((cells, row) => (cells.length ? rowXml(cells, row) : "")).join("")}</sheetData>${merged}</worksheet>`,
    ]),
  );
  const list = names.map((name, at) => `<sheet name="${escaped(name)}" sheetId="${at + 1}" r:id="rId${at}"/>`);
  const links = [
    ...names.map((_, at) => link(`rId${at}`, "worksheet", `worksheets/sheet${at}.xml`)),
    link("text", "sharedStrings", `/${folder}/${paths.sharedStrings}`),
    link("looks", "styles", `../${folder}/${paths.styles}`),
  ];
  const formats = String.raw`<numFmt numFmtId="164" formatCode="dd\.mm\.yyyy"/><numFmt numFmtId="165" formatCode="[Red]0.00&quot; USD&quot;"/><numFmt numFmtId="166" formatCode="0.00\%"/>`;
  const styles = [0, 14, 164, 10, 165, 9, 166].map((id) => `<xf numFmtId="${id}"/>`).join("");
  Object.assign(parts, {
    "_rels/.rels": `<Relationships>${link("main", "officeDocument", `${folder}/${paths.workbook}`)}</Relationships>`,
    [`${folder}/${paths.workbook}`]: `<workbook><workbookPr date1904="${+date1904}"/><sheets>${list.join("")}</sheets></workbook>`,
    [`${folder}/_rels/${paths.workbook}.rels`]: `<Relationships>${links.join("")}</Relationships>`,
    [`${folder}/${paths.sharedStrings}`]: `<sst>${strings.map((text) => `<si><t>${escaped(text)}</t></si>`).join("")}</sst>`,
    [`${folder}/${paths.styles}`]: `<styleSheet><numFmts>${formats}</numFmts><cellXfs>${styles}</cellXfs></styleSheet>`,
  });
  const files = Object.entries(parts).map(([path, xml]) => [stored(path), strToU8(xml)]);
  return zipSync(Object.fromEntries(files), { level, mtime: "2020-01-01" });
}
