// The bundles hold other people's code, whose licences ask that their notices travel with it.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const fileLike = (pattern) => readdirSync(folder).find((file) => pattern.test(file));
  const own = fileLike(/^licen[cs]e/i);
  const text = readFileSync(`${folder}/${own ?? fileLike(/^readme/i)}`, "utf8");
  // Some packages keep their licence at the end of the README.
  const notice = own ? text : text.slice(text.search(/^#*\s*licen[cs]e/im));
  return `${name} ${version} (${license})\n\n${notice.trim()}\n`;
}

/** `metafile` is esbuild's record of what went into a bundle. */
export function writeLicences(metafile, paths) {
  const inputs = Object.keys(metafile.inputs);
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  // gpu.js ships with its parser already bundled in.
  const notices = [...folders, "node_modules/acorn"].map(noticeOf).sort();
  for (const path of paths) writeFileSync(path, [...new Set(notices)].join(`\n${"-".repeat(80)}\n\n`));
}
