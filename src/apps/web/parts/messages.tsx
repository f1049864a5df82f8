import { capitalised } from "../../../calibration/table/wording.js";
import type { Fault } from "../form/texts.js";

/** Quoted text is matched too, so that a flag within a user's own words is left alone. */
const FLAG_OR_QUOTE = /("(?:[^"\\]|\\.)*"|(?<![\w-])--[a-z][a-z\d]*(?:-[a-z\d]+)*)/;

/** A message of the library's. Its flags are set as the names of the page's inputs. */
export function Sentence({ text }: { text: string }) {
  const parts = text.split(FLAG_OR_QUOTE);
  // A sentence may open with a file's or a column's name, whose case matters.
  if (/^(a|an|the|this|there|no|give|plots?) /.test(text)) parts[0] = capitalised(parts[0]);
  return <>{parts.map((part, at) => (at % 2 && part.startsWith("--") ? <code>{part.slice(2)}</code> : part))}</>;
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
