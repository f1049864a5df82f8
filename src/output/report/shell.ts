import { plainText } from "./cells.js";

function escapeBytes(character: string): string {
  return [...new TextEncoder().encode(character)].map((byte) => `\\x${byte.toString(16).padStart(2, "0")}`).join("");
}

/**
 * Quotes text as one word of a shell command. What outputs would strip, such as a control character, is spelled out in
 * bytes, so that the command still gives the same text back.
 */
export function shellWord(text: string): string {
  if (/^[\w.,/:=+@%-]+$/.test(text)) return text;
  if (plainText(text) === text) return `'${text.replaceAll("'", "'\\''")}'`;
  const spelled = [...text].map((sign) =>
    plainText(sign) !== sign || "'\\".includes(sign) ? escapeBytes(sign) : sign,
  );
  return `$'${spelled.join("")}'`;
}
