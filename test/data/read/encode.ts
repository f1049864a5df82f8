const tables = new Map();

/** Each character's bytes, found by decoding every byte and every pair. */
function tableOf(encoding) {
  const decoder = new TextDecoder(encoding);
  const leads = Array.from({ length: 127 }, (_, at) => 0x80 + at);
  const trails = encoding.startsWith("windows") ? [] : Array.from({ length: 191 }, (_, at) => 0x40 + at);
  const codes = [[0xff], ...leads.flatMap((lead) => [[lead], ...trails.map((trail) => [lead, trail])])];
  const bytes = Uint8Array.from(codes.flatMap((code) => [...code, 10, 10]));
  const letters = decoder.decode(bytes, { stream: true }).split(/\n+/);
  return new Map(codes.map((code, at) => [letters[at], code]).reverse());
}

export function encode(text, encoding) {
  if (!tables.has(encoding)) tables.set(encoding, tableOf(encoding));
  const table = tables.get(encoding);
  return Uint8Array.from(
    [...text].flatMap((letter) => (letter < "\x80" ? letter.charCodeAt(0) : [...table.get(letter)])),
  );
}

/** A heading of dates and names of series, in each encoding. The names are not among the reader's own words. */
export const SCRIPTS = {
  gbk: { date: "日期", names: ["贵州茅台", "招商银行", "上证指数", "中国平安", "黄金", "人民币", "沪深300"] },
  big5: { date: "日期", names: ["台積電", "鴻海", "加權指數", "中華電信", "黃金", "新台幣", "聯發科"] },
  shift_jis: { date: "日付", names: ["トヨタ自動車", "日経平均", "ソニー", "三菱商事", "国債", "米ドル", "任天堂"] },
  "euc-kr": { date: "날짜", names: ["삼성전자", "코스피", "현대차", "국고채", "달러", "네이버", "한국전력"] },
  "windows-1251": { date: "Дата", names: ["Газпром", "Сбербанк", "ЛУКОЙЛ", "Индекс МосБиржи", "Доллар США", "Золото"] },
  "windows-1252": {
    date: "Date",
    names: ["Société Générale", "Münchener Rück", "Ørsted", "Ações", "Nestlé €", "L’Oréal"],
  },
};
