import { useEffect, useState } from "preact/hooks";
import { capitalised } from "../../calibration/table/wording.js";
import { VERSION } from "../../generated/version.js";
import { ApplyView } from "./apply/view.js";
import { takeDropped } from "./apply/workbench.js";
import { CalibrateView } from "./calibrate/view.js";
import { addressOf, choices, VIEWS } from "./form/choices.js";
import { CopyButton } from "./parts/controls.js";
import { useStore } from "./store.js";

/** Takes files that are dropped anywhere on the page, and says whether some are hovering over it. */
function useDrops(): boolean {
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    function follow(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setHovering(event.type === "dragover");
      const files = [...event.dataTransfer.files];
      if (event.type === "drop" && files.length > 0) void takeDropped(files);
    }
    const types = ["dragover", "dragleave", "drop"] as const;
    for (const type of types) addEventListener(type, follow);
    return () => {
      for (const type of types) removeEventListener(type, follow);
    };
  }, []);
  return hovering;
}

export function App() {
  const { view } = useStore(choices);
  const hovering = useDrops();
  return (
    <>
      <header class="top">
        <img src="icon.svg" alt="" width="28" height="28" />
        <h1>critval</h1>
        <nav>
          {VIEWS.map((name) => (
            <a key={name} href={`#${name}`} aria-current={name === view ? "page" : undefined}>
              {capitalised(name)}
            </a>
          ))}
        </nav>
        <CopyButton text={() => addressOf(choices.state)}>Copy link</CopyButton>
      </header>
      {view === "apply" ? <ApplyView /> : <CalibrateView />}
      <footer>critval {VERSION} · Everything is computed in this browser, and your data never leave it.</footer>
      {hovering && <div class="drop-veil">Drop data, or a saved table</div>}
    </>
  );
}
