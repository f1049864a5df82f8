import { render } from "preact";
import { App } from "./app.js";
import { followAddress } from "./form/choices.js";

followAddress();
document.getElementById("unstarted")?.remove();
render(<App />, document.body);
