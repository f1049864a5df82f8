import type { ComponentChildren } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";

const CONFIRMATION_MS = 1800;

interface SegmentsProps {
  label: string;
  options: { value: string; label: string }[];
  value: string;
  onChange(value: string): void;
}

/** A choice of a few, as radio buttons in a row. */
export function Segments({ label, options, value, onChange }: SegmentsProps) {
  const name = useId();
  return (
    <div class="segments" role="radiogroup" aria-label={label}>
      {options.map((option) => (
        <label key={option.value}>
          <input
            type="radio"
            name={name}
            value={option.value}
            checked={option.value === value}
            onChange={() => onChange(option.value)}
          />
          {option.label}
        </label>
      ))}
    </div>
  );
}

interface FileButtonProps {
  name: string;
  accept?: string;
  multiple?: boolean;
  look?: "primary" | "small";
  onFiles(files: File[]): void;
  children: ComponentChildren;
}

export function FileButton({ onFiles, look, children, ...attributes }: FileButtonProps) {
  const input = useRef<HTMLInputElement>(null);
  function take(picker: HTMLInputElement): void {
    const files = [...(picker.files ?? [])];
    // Otherwise the same file could not be picked again after it has been mended.
    picker.value = "";
    if (files.length > 0) onFiles(files);
  }
  return (
    <>
      <button type="button" class={look} onClick={() => input.current?.click()}>
        {children}
      </button>
      <input {...attributes} ref={input} type="file" hidden onChange={(event) => take(event.currentTarget)} />
    </>
  );
}

export function CopyButton({ text, title, children }: { text(): string; title?: string; children: ComponentChildren }) {
  const [copied, setCopied] = useState(false);
  useEffect(() => {
    const timer = copied ? setTimeout(() => setCopied(false), CONFIRMATION_MS) : undefined;
    return () => clearTimeout(timer);
  }, [copied]);
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text());
      setCopied(true);
    } catch {
      // Over plain HTTP, a page has no clipboard.
      prompt("Copy this:", text());
    }
  }
  return (
    <button type="button" class="small" title={title} onClick={copy} aria-live="polite">
      {copied ? "Copied" : children}
    </button>
  );
}

interface CardProps {
  title: string;
  id?: string;
  busy?: boolean;
  tools?: ComponentChildren;
  children: ComponentChildren;
}

export function Card({ title, id, busy, tools, children }: CardProps) {
  return (
    <section class="card" id={id} aria-label={title} aria-busy={busy}>
      <header>
        <h2>{title}</h2>
        {tools}
      </header>
      {children}
    </section>
  );
}
