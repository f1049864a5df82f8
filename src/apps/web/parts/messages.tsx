import { capitalised } from "../../../calibration/table/wording.js";
import { inPieces } from "../form/known-fields.js";
import type { Fault } from "../form/texts.js";

/** Unfolds the input that a message names, and puts the cursor in it. */
function goTo(key: string): void {
  const input = document.querySelector<HTMLElement>(`[name="${key}"]`);
  const group = input?.closest("details");
  if (group) group.open = true;
  input?.scrollIntoView({ block: "center" });
  input?.focus();
}

/** A line must not break at a date's hyphen. */
export function withWholeDates(text: string) {
  return text.split(/(\d{4}-\d\d-\d\d)/).map((part, at) => (at % 2 ? <time key={at}>{part}</time> : part));
}

/** A message of the library's. Each flag in it becomes the name of the page's input, and leads there. */
export function Sentence({ text }: { text: string }) {
  // A sentence may open with a file's or a column's name, whose case matters.
  const pieces = inPieces(/^(a|an|the|this|there|no|give|plots?) /.test(text) ? capitalised(text) : text);
  return (
    <>
      {pieces.map(({ text, key }, at) =>
        key ? (
          <button key={at} type="button" class="link mention" onClick={() => goTo(key)}>
            {text}
          </button>
        ) : (
          withWholeDates(text)
        ),
      )}
    </>
  );
}

export function Messages({ kind, lines = [] }: { kind: "note" | "warning"; lines?: string[] }) {
  if (lines.length === 0) return null;
  return (
    <ul class={`messages ${kind}`} aria-label={`${kind}s`}>
      {lines.map((line) => (
        <li key={line}>
          <Sentence text={line} />
        </li>
      ))}
    </ul>
  );
}

export function FaultBox({ fault }: { fault?: Fault }) {
  if (!fault) return null;
  return (
    <p class="messages fault" role="alert">
      <Sentence text={fault.message} />
    </p>
  );
}
