import type { ComponentChildren } from "preact";
import { useEffect, useId, useRef } from "preact/hooks";
import type { Field, Fields } from "../../../base/field.js";
import type { Fault, Texts } from "../form/texts.js";
import { choiceWords, labelOf } from "../form/words.js";
import { Sentence } from "./messages.js";

/** Where the settings stand above the results, they start folded. */
export const isWide = matchMedia("(min-width: 56rem)").matches;

export interface Form {
  texts: Texts;
  placeholders?: Texts;
  faults: Fault[];
  onEdit(texts: Texts): void;
}

interface FieldProps {
  name: string;
  field: Field;
  form: Form;
}

/** A default that is short enough moves from the line of help into the input. */
const SHORT_DEFAULT = / \(default:? ([^)]{1,12})\)$/;

/** How to type what is not a plain number or word. */
const PATTERNS: Record<string, string> = { "ALPHA,BETA": "α,β", DATE: "yyyy-mm-dd", "N,N,…": "a comma list" };

function placeholderOf({ name, field, form }: FieldProps): string | undefined {
  return form.placeholders?.[name] || field.help.match(SHORT_DEFAULT)?.[1];
}

/** The input shows the default that holds here, which may not be the one that the help names. */
const ANY_DEFAULT = / \(default.*\)$/;

function helpOf({ name, field: { help, repeatable, negated }, form }: FieldProps): string {
  if (negated) return `Untick to ${help}`;
  const text = help
    .replace(form.placeholders?.[name] ? ANY_DEFAULT : SHORT_DEFAULT, "")
    .replace(/^[a-z](?=[a-z]| [a-z]{3})/, (letter) => letter.toUpperCase());
  return repeatable ? `${text}, parted by semicolons` : text;
}

export function Control({ name, field, form, id, lineId }: FieldProps & { id: string; lineId: string }) {
  const text = form.texts[name] ?? "";
  const placeholder = placeholderOf({ name, field, form });
  const edit = (value: string) => form.onEdit({ [name]: value });
  const shared = { id, name, "aria-describedby": lineId, "aria-invalid": form.faults.some((f) => f.option === name) };
  if (!field.argument) {
    const usual = !!field.negated;
    const onChange = (on: boolean) => edit(on === usual ? "" : String(on));
    const checked = text ? text === "true" : usual;
    return <input {...shared} type="checkbox" checked={checked} onChange={(e) => onChange(e.currentTarget.checked)} />;
  }
  if (field.choices) {
    return (
      <select {...shared} value={text === placeholder ? "" : text} onChange={(e) => edit(e.currentTarget.value)}>
        <option value="">{choiceWords(name, placeholder ?? "automatic")}</option>
        {field.choices
          .filter((choice) => choice !== placeholder)
          .map((choice) => (
            <option key={choice} value={choice}>
              {choiceWords(name, choice)}
            </option>
          ))}
      </select>
    );
  }
  const typed = { ...shared, value: text, placeholder, spellcheck: false, autocomplete: "off" };
  if (field.inFile) return <textarea {...typed} rows={2} wrap="off" onInput={(e) => edit(e.currentTarget.value)} />;
  return <input {...typed} type="text" autocapitalize="off" onInput={(e) => edit(e.currentTarget.value)} />;
}

/** What the option means or, while it has a fault, what is wrong. */
export function HelpLine({ name, field, form, id }: FieldProps & { id: string }) {
  const fault = form.faults.find(({ option }) => option === name);
  return (
    <p id={id} class={fault ? "help invalid" : "help"} aria-live="polite">
      <Sentence text={fault?.message ?? helpOf({ name, field, form })} />
    </p>
  );
}

function FieldRow(props: FieldProps) {
  const id = useId();
  const pattern = PATTERNS[props.field.argument ?? ""];
  return (
    <div class={props.field.inFile ? "field tall" : "field"}>
      <label for={id}>
        {labelOf(props.name)} {pattern && <span class="help">{pattern}</span>}
      </label>
      <Control {...props} id={id} lineId={`${id}-line`} />
      <HelpLine {...props} id={`${id}-line`} />
    </div>
  );
}

export function FieldList({ fields, form }: { fields: Fields; form: Form }) {
  return (
    <div class="fields">
      {Object.entries(fields).map(([name, field]) => (
        <FieldRow key={name} name={name} field={field} form={form} />
      ))}
    </div>
  );
}

interface GroupProps {
  title: string;
  fields: Fields;
  form: Form;
  open?: boolean;
  children?: ComponentChildren;
}

/** Options that fold away. A fault in one of them unfolds the group. */
export function FieldGroup({ title, fields, form, open = false, children }: GroupProps) {
  const details = useRef<HTMLDetailsElement>(null);
  const faulty = form.faults.some(({ option = "" }) => Object.hasOwn(fields, option));
  const changed = Object.keys(fields).filter((name) => form.texts[name]).length;
  useEffect(() => {
    if (details.current && (open || faulty)) details.current.open = true;
  }, [open, faulty]);
  if (Object.keys(fields).length === 0 && !children) return null;
  return (
    <details class="group" ref={details}>
      <summary>
        {title}
        {changed > 0 && <span class="count">{changed} set</span>}
      </summary>
      {children}
      <FieldList fields={fields} form={form} />
    </details>
  );
}
