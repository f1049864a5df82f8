/** The year before the first of each era: Japan's, by name or by initial, and the Republic of China's. */
const ERAS: [names: string, start: number][] = [
  ["M|明治?", 1867],
  ["T|大正?", 1911],
  ["S|昭和?", 1925],
  ["H|平成?", 1988],
  ["R|令和?", 2018],
  ["(?:中[華华])?民[國国]", 1911],
];
const REPUBLIC = 1911;

const AFTER_YEAR = String.raw`(?=\s?年|[-/.]\s?\d\d?[-/.]\s?\d\d?(?![\d.]))`;
const ERA_YEARS = ERAS.map(([names, start]) => ({
  pattern: new RegExp(String.raw`^(?:${names})\.?\s?(\d{1,3}|元)${AFTER_YEAR}`),
  start,
}));
/** Taiwan writes its years with no name of the era. */
const THREE_FIGURES = /^([01]\d\d)(?=\s?年|\/\d\d?\/\d\d?(?!\d)|([-.])\d\d\2\d\d(?![\d.]))/;

const MARKED: [RegExp, string][] = [
  [
    /^(\d{4}|\d\d)\s?[年년]\s?(\d\d?)\s?[月월]\s?(\d\d?)\s?[日일号號]?(?:\s?\(.{1,3}\)|\s?(?:星期.|周.|.曜日|.요일))?$/,
    "$1年$2月$3",
  ],
  [/^(\d{4}|\d\d)\s?[年년]\s?(\d\d?)\s?[月월][份末]?$/, "$1年$2月1"],
  [/^(\d{4})\s?[年년]?\s?[第제]?\s?([1-4])(?:\/4)?\s?(?:季度?|四半期|분기)$/, "$1Q$2"],
  [/^(\d{4})[ .]([1-4])\/4$/, "$1Q$2"],
  [/^(\d{4})\s?[年년]度?$/, "$1-01"],
];

/** The date with its year counted as in the West, if it is counted by an era. */
export function outOfEra(text: string): string | undefined {
  for (const { pattern, start } of ERA_YEARS) {
    if (pattern.test(text)) return text.replace(pattern, (_, year) => String(start + (Number(year) || 1)));
  }
  return THREE_FIGURES.test(text) ? text.replace(/^\d+/, (year) => String(REPUBLIC + Number(year))) : undefined;
}

/** Rewrites eras, wide figures and the marks for year, month, day and quarter into a few plain spellings. */
export function plainEastAsian(given: string): string {
  const narrow = given
    .normalize("NFKC")
    .replace(/[一二三四](?=季)/, (figure) => String("一二三四".indexOf(figure) + 1));
  const text = outOfEra(narrow) ?? narrow;
  const [pattern, plain] = MARKED.find(([marked]) => marked.test(text)) ?? [];
  return pattern && plain ? text.replace(pattern, plain) : text;
}
