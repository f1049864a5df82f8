/**
 * One draw call over a batch. A fragment writes four numbers and nothing else, so a pass is a function from a
 * replication and an entry to a `vec4`.
 */
export interface GlPass {
  /** GLSL ES 3.00 that defines `vec4 texel(int entry)`. It follows shaders/common-glsl/batch.glsl. */
  source: string;
  /** Texels for each replication. */
  entries: number;
  /**
   * The source reads input `name` as `vec4 name_at(int)`: an entry of the same replication in an earlier pass, or
   * four numbers of a constant table.
   */
  inputs: Record<string, GlPass | Float32Array>;
}

/** What a model asks of WebGL. The entries of the last pass are the rows of draws, padded to a multiple of four. */
export type GlProgram = GlPass[];

export function glslConstants(type: "int" | "float", values: Record<string, number>): string {
  const literal = (value: number) => (type === "int" ? value : Math.fround(value).toExponential(9));
  return Object.entries(values)
    .map(([name, value]) => `const ${type} ${name} = ${literal(value)};\n`)
    .join("");
}
