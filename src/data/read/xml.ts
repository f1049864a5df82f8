const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

export interface Element {
  attributes: string;
  content: string;
}

export function unescapeXml(text: string): string {
  if (text.startsWith("<![CDATA[") && text.endsWith("]]>")) return text.slice(9, -3);
  return text.replace(/&(?:#x([\da-f]{1,5})|#(\d{1,6})|(amp|lt|gt|quot|apos));/gi, (whole, hex, decimal, name) =>
    name ? (ENTITIES[name] ?? whole) : String.fromCodePoint(hex ? Number.parseInt(hex, 16) : Number(decimal)),
  );
}

const tags = new Map<string, RegExp>();

/** The elements of one name, which must not nest. A sheet is far too large for a document tree. */
export function* elements(xml: string, name: string): Generator<Element> {
  const tag = tags.get(name) ?? new RegExp(`<(/?)(?:\\w+:)?${name}(?=[\\s/>])([^<>]*)>`, "g");
  tags.set(name, tag);
  let [attributes, start] = ["", 0];
  for (let from = 0; ; ) {
    tag.lastIndex = from;
    const match = tag.exec(xml);
    if (!match) return;
    from = tag.lastIndex;
    if (match[1]) yield { attributes, content: xml.slice(start, match.index) };
    else if (match[2].endsWith("/")) yield { attributes: match[2], content: "" };
    else [attributes, start] = [match[2], from];
  }
}

export function contentOf(xml: string, name: string): string {
  return elements(xml, name).next().value?.content ?? "";
}

const attributePatterns = new Map<string, RegExp>();

export function attribute({ attributes }: Element, name: string): string | undefined {
  const pattern = attributePatterns.get(name) ?? new RegExp(`[\\s:]${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`);
  attributePatterns.set(name, pattern);
  const match = pattern.exec(attributes);
  return match ? unescapeXml(match[1] ?? match[2]) : undefined;
}
