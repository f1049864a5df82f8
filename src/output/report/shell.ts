import { plainText } from "./cells.js";

/** `$(…)` drops a closing line break, so that one is taken from IFS, where it follows a blank and a tab. */
function spelled(sign: string): string {
  if (sign === "\n") return `"\${IFS#??}"`;
  const bytes = Array.from(new TextEncoder().encode(sign), (byte) => `\\${byte.toString(8).padStart(3, "0")}`);
  return `"$(printf '${bytes.join("")}')"`;
}

/**
 * Quotes text as one word for a POSIX shell. What outputs would strip, such as a control character, is spelled out in
 * bytes, so that the command still gives the same text back.
 */
export function shellWord(text: string): string {
  if (/^[\w.,/:=+@%-]+$/.test(text)) return text;
  const signs = Array.from(text, (sign) => {
    if (sign === "'") return "'\\''";
    return plainText(sign) === sign ? sign : `'${spelled(sign)}'`;
  });
  return `'${signs.join("")}'`;
}
