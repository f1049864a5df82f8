import { render } from "preact";
import { App } from "./app.js";
import { holdsLongRun } from "./calibrate/calibration.js";
import { followAddress } from "./form/choices.js";

followAddress();
addEventListener("beforeunload", (event) => holdsLongRun() && event.preventDefault());
document.getElementById("unstarted")?.remove();
render(<App />, document.body);
