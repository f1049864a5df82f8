import { plainText } from "./cells.js";

function pairs(text: string, command: (name: string) => string): [string, string][] {
  return text.split(/\s+/).map((pair) => [pair[0], command(pair.slice(1))]);
}

const SYMBOLS = new Map([
  ...[..."&%$#_{}"].map((sign): [string, string] => [sign, `\\${sign}`]),
  ...pairs(
    `\\textbackslash ~textasciitilde ^textasciicircum <textless >textgreater |textbar 'textquotesingle
    \`textasciigrave –textendash —textemdash …dots £pounds €texteuro ¥textyen °textdegree §S †dag ‡ddag ßss øo ØO æae
    ÆAE œoe ŒOE łl ŁL ıi ‘textquoteleft ’textquoteright “textquotedblleft ”textquotedblright ®textregistered
    ™texttrademark`,
    (name) => `\\${name}{}`,
  ),
  ...pairs(
    `αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi πpi ρrho σsigma
    τtau υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega ±pm ×times ·cdot
    ≤leq ≥geq ≈approx ≠neq ∞infty √surd →rightarrow`,
    (name) => `$\\${name}$`,
  ),
  ...pairs("ςvarsigma ϑvartheta ϕphi ϵepsilon ΥUpsilon", (name) => `$\\${name}$`),
  ...pairs("οo ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX", String),
  ...pairs("−- ²^2 ³^3 ₀_0 ₁_1 ₂_2", (formula) => `$${formula}$`),
  ['"', "\\texttt{\\char34}"],
  // After a line break, these would be read as its arguments.
  ["[", "{[}"],
  ["]", "{]}"],
  ["*", "{*}"],
]);

const ACCENTS = new Map(
  pairs("\u0300` \u0301' \u0302^ \u0303~ \u0304= \u0306u \u0307. \u0308\" \u030ar \u030bH \u030cv \u0327c", String),
);

function escapeCharacter(character: string): string {
  const symbol = SYMBOLS.get(character);
  if (symbol) return symbol;
  if (character <= "~") return character;
  const [letter, accent, ...more] = character.normalize("NFD");
  if (/[a-z]/i.test(letter) && ACCENTS.has(accent) && more.length === 0) return `\\${ACCENTS.get(accent)}{${letter}}`;
  return `{[}U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}{]}`;
}

/** Plain text as ASCII that LaTeX typesets with no package. A character that its fonts lack shows as its code. */
export function escapeLatex(text: string): string {
  return [...plainText(text).normalize("NFC")]
    .map(escapeCharacter)
    .join("")
    .replace(/-(?=-)/g, "-{}");
}

/** How papers write the parameters that the program spells in ASCII. */
const PARAMETERS = new Map([
  ..."alpha beta gamma delta eta theta kappa lambda mu nu rho sigma phi omega"
    .split(" ")
    .map((name): [string, string] => [name, `\\${name}`]),
  ...[..."abprt"].map((name): [string, string] => [name, name]),
  ["r0", "r_0"],
  ["m0", "m_0"],
  ["dt", "\\Delta t"],
]);

const NUMBER = String.raw`-?\d+(?:\.\d+)?(?:e[+-]?\d+)?`;
const NAME = [...PARAMETERS.keys()].join("|");

/** "rho = 0.2" or "alpha from 1.2", but not a flag, nor the end of a longer word. */
const SETTING = new RegExp(`(?<![^ (])(${NAME})(?: = (${NUMBER}(?:/\\d+)?)(?![\\w%]|\\.\\d)|(?= from ${NUMBER} to ))`);

/** A number as `formatNumber` writes it, for use between dollar signs. */
export function latexNumber(text: string): string {
  return text.replace(/[,%]/g, (sign) => (sign === "," ? "{,}" : "\\%")).replace(/e\+?(.+)/, "\\times10^{$1}");
}

/** A sentence of the program's, with its parameters set as mathematics. */
export function latexProse(text: string): string {
  // Splitting gives the prose, then the name and the value of each setting, and so on in threes.
  const parts: (string | undefined)[] = text.split(SETTING);
  const typeset = parts.map((part = "", at) => {
    if (at % 3 === 0) return escapeLatex(part);
    return at % 3 === 1 ? `$${PARAMETERS.get(part)}` : `${part && ` = ${latexNumber(part)}`}$`;
  });
  return typeset.join("");
}

export function latexHeading(text: string): string {
  return PARAMETERS.has(text) ? `$${PARAMETERS.get(text)}$` : latexProse(text);
}
