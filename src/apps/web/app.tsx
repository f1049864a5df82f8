import { useLayoutEffect, useState } from "preact/hooks";
import { capitalised } from "../../calibration/table/wording.js";
import { VERSION } from "../../generated/version.js";
import { AnalysisView } from "./analysis/view.js";
import { CalibrateView } from "./calibrate/view.js";
import { takeFiles } from "./data/open.js";
import { address } from "./form/address.js";
import { choices, VIEWS } from "./form/choices.js";
import { Help } from "./help.js";
import { forget } from "./keep.js";
import { CopyButton } from "./parts/controls.js";
import { useStore } from "./store.js";

/** Takes files that are dropped anywhere on the page, and says whether some are hovering over it. */
function useDrops(): boolean {
  const [hovering, setHovering] = useState(false);
  useLayoutEffect(() => {
    function follow(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setHovering(event.type === "dragover");
      const files = [...event.dataTransfer.files];
      if (event.type === "drop" && files.length > 0) void takeFiles(files);
    }
    const types = ["dragover", "dragleave", "drop"] as const;
    for (const type of types) addEventListener(type, follow);
    return () => {
      for (const type of types) removeEventListener(type, follow);
    };
  }, []);
  return hovering;
}

async function startAfresh(): Promise<void> {
  if (!confirm("Remove all files, tables, results and settings that critval keeps in this browser?")) return;
  await forget();
  history.replaceState(null, "", location.pathname);
  location.reload();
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
        <div class="buttons">
          <CopyButton text={address} title="A link with these settings, and none of your data">
            Copy link
          </CopyButton>
          <Help />
        </div>
      </header>
      {view === "calibrate" ? <CalibrateView /> : <AnalysisView />}
      <footer>
        critval {VERSION} · Everything is computed and kept in this browser, and your data never leave it.{" "}
        <button type="button" class="link" onClick={startAfresh}>
          Forget my work
        </button>
      </footer>
      {hovering && <div class="drop-veil">Drop data, or a saved table</div>}
    </>
  );
}
