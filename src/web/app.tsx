import { VERSION } from "../generated/version.js";
import { CalibrateView } from "./calibrate/view.js";
import { addressOf, choices } from "./form/choices.js";
import { CopyButton } from "./parts/controls.js";

export function App() {
  return (
    <>
      <header class="top">
        <img src="icon.svg" alt="" width="28" height="28" />
        <h1>critval</h1>
        <CopyButton text={() => addressOf(choices.state)}>Copy link</CopyButton>
      </header>
      <CalibrateView />
      <footer>critval {VERSION} · Everything is computed in this browser, and your data never leave it.</footer>
    </>
  );
}
