import { showRows } from "../../../output/report/cells.js";
import type { Section } from "../../../output/report/report.js";
import { Sentence } from "./messages.js";

/** One table of a report, with its heading and notes. */
export function SectionView({ section }: { section: Section }) {
  const { heading, columns, notes = [] } = section;
  const rows = showRows(section);
  const classes = columns.map(({ format }, at) =>
    [format ? "number" : "", rows.some((row) => row[at].mark) ? "marked" : ""].join(" "),
  );
  return (
    <div class="section">
      {heading && <h3>{heading}</h3>}
      {columns.length > 0 && (
        <div class="scrolls">
          <table>
            <thead>
              <tr>
                {columns.map((column, at) => (
                  <th key={at} scope="col" class={classes[at]}>
                    {column.heading}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.map((row, index) => (
                <tr key={index}>
                  {row.map(({ text, mark }, at) => (
                    <td key={at} class={classes[at]}>
                      {text}
                      {mark && <span class="mark">{mark}</span>}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
      {notes.map((note) => (
        <p key={note} class="help">
          <Sentence text={note} />
        </p>
      ))}
    </div>
  );
}
