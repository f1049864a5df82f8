/** Where two languages shorten different months alike, the earlier wins. */
const LANGUAGES = ["en", "de", "fr", "es", "it", "pt", "nl", "sv", "da", "nb", "pl", "tr", "ru", "id"];
const WEEKDAY = 0;

const words = new Map<string, number>();
let languagesLearnt = 0;

export function plainLetters(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/\p{Mn}/gu, "")
    .toLowerCase();
}

function learn(language: string): void {
  for (const style of ["long", "short"] as const) {
    const format = new Intl.DateTimeFormat(language, { weekday: style, day: "numeric", month: style, timeZone: "UTC" });
    const alone = new Intl.DateTimeFormat(language, { month: style, timeZone: "UTC" });
    for (let month = 1; month <= 12; month++) {
      // These twelve days cover the week.
      const day = Date.UTC(2021, month - 1, 2 * month);
      for (const { type, value } of [...alone.formatToParts(day), ...format.formatToParts(day)]) {
        if (type !== "month" && type !== "weekday") continue;
        const word = plainLetters(value).replace(/\P{L}.*/u, "");
        for (const form of [word, word.slice(0, 3), word.slice(0, 4)]) {
          if (!words.has(form)) words.set(form, type === "month" ? month : WEEKDAY);
        }
      }
    }
  }
  if (language === "de") words.set("mrz", 3);
}

/** 1 to 12 for a month's name, and 0 for a weekday's. Loading a language is slow, so each waits until it is needed. */
function meaningOf(word: string): number | undefined {
  while (!words.has(word) && languagesLearnt < LANGUAGES.length) learn(LANGUAGES[languagesLearnt++]);
  return words.get(word);
}

export function monthNamed(word: string): number | undefined {
  return meaningOf(word) || undefined;
}

/** Takes a month's name too, since "mar" is a Tuesday in three languages. */
export function mayBeWeekday(word: string): boolean {
  return meaningOf(word) !== undefined;
}
