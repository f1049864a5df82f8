import { render } from "preact";
import { ANALYSES } from "./analysis/analyses.js";
import { App } from "./app.js";
import { calibrations, holdsLongRun, ownModelTable } from "./calibrate/calibration.js";
import { followChoices, madeTables, workbench } from "./data/workbench.js";
import { followAddress } from "./form/address.js";
import { choices } from "./form/choices.js";
import { keep, keepingFailed, openShelf } from "./keep.js";

await openShelf();
await Promise.all([
  keep("choices", choices),
  keep("files", workbench),
  keep("made tables", madeTables),
  keep("own model's table", ownModelTable),
  ...calibrations.map((each) =>
    keep(`${each.model.name} table`, each, ({ running, table, fileName, picked }) =>
      running ? undefined : { table, fileName, picked },
    ),
  ),
  ...ANALYSES.map(({ name, task }) => keep(name, task, ({ input, result }) => ({ input: result && input, result }))),
]);
followAddress();
followChoices();
addEventListener("beforeunload", (event) => {
  if (holdsLongRun() || (keepingFailed() && workbench.state.files.length > 0)) event.preventDefault();
});
document.getElementById("unstarted")?.remove();
render(<App />, document.body);
