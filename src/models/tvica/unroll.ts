/**
 * Writes out the shaders' loops over a row's blocks. An array stays in registers only if all its indices are constants,
 * and not every compiler unrolls far enough by itself. A loop ends at the first brace that is indented as it is.
 */
export function unrollBlocks(source: string, blocks: number): string {
  const loop = /^( *)for \(var (\w+) = 0u; \2 < BLOCKS; \2\+\+\) \{\n(.*?)^\1\}\n/gms;
  return source.replace(loop, (_, indent, index, body) => {
    const inner = unrollBlocks(body, blocks);
    const copy = (block: number) => `${indent}{\n${indent}  const ${index} = ${block}u;\n${inner}${indent}}\n`;
    return Array.from({ length: blocks }, (_, block) => copy(block)).join("");
  });
}
