/*! Bundled here: gpu.js (© gpu.js Team) and acorn (© its contributors), both under the MIT licence. */
// The package's entry point would replace the global `GPU`, which is WebGPU's, and bring five other back ends.
import { WebGL2Kernel } from "gpu.js/src/backend/web-gl2/kernel.js";
import { EngineError, messageOf } from "../../base/errors.js";
import type { PhiloxKey } from "../../base/numeric/philox.js";
import { shaders } from "../../generated/shaders-common-glsl.js";
import { type GlPass, glslConstants } from "../../models/gl-program.js";
import type { Range } from "../backend.js";
import { extentOf, TILES_ACROSS, texelsOf } from "./tiles.js";

const BATCH_ARGUMENTS = ["keyLow", "keyHigh", "first", "count"];

/** gpu.js rewrites names that have an underscore, so to it inputs go by their place. */
const inputName = (place: number) => `input${place}`;

/** gpu.js declares a kernel's constants as `constants_name`, and its arguments as `user_name`. */
function readerOf([name, input]: [string, GlPass | Float32Array], place: number): string {
  const table = `constants_${inputName(place)}`;
  const fetched =
    input instanceof Float32Array
      ? `${table}, ivec2(at % ${table}Size.x, at / ${table}Size.x)`
      : `user_${inputName(place)}, place_of(at, ${texelsOf(input)})`;
  return `vec4 ${name}_at(int at) { return texelFetch(${fetched}, 0); }\n`;
}

function glslOf({ source, entries, inputs }: GlPass): string {
  const readers = Object.entries(inputs).map(readerOf);
  const stamps = Object.entries(inputs).map(([name, input]) =>
    input instanceof Float32Array ? "" : ` && ${name}_at(${input.entries}) == stamp`,
  );
  const check = `bool inputs_bear(vec4 stamp) { return true${stamps.join("")}; }\n`;
  return glslConstants("int", { ENTRIES: entries, TILES_ACROSS }) + shaders.batch + readers.join("") + check + source;
}

/** A pass as a gpu.js kernel, with a texture that holds its output for up to `capacity` replications. */
export class PassKernel {
  private readonly kernel: WebGL2Kernel;
  private readonly textures: object[] = [];
  /** gpu.js points the vertex attributes at a kernel's own buffer only once, so each kernel keeps its own set. */
  private readonly vertices: WebGLVertexArrayObject;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly pass: GlPass,
    capacity: number,
    earlier: Map<GlPass, PassKernel>,
  ) {
    const names = [...BATCH_ARGUMENTS];
    const constants: Record<string, Float32Array> = {};
    for (const [place, input] of Object.values(pass.inputs).entries()) {
      if (input instanceof Float32Array) constants[inputName(place)] = input;
      else {
        names.push(inputName(place));
        this.textures.push((earlier.get(input) as PassKernel).kernel.texture);
      }
    }
    const argumentTypes = Object.fromEntries(BATCH_ARGUMENTS.map((name) => [name, "Integer"]));
    this.kernel = new WebGL2Kernel(`function (${names.join(", ")}) { return shade(${BATCH_ARGUMENTS.join(", ")}); }`, {
      context: gl,
      // Nothing is shown. Given the real canvas, gpu.js would enlarge it, and scale each kernel to the largest.
      canvas: {},
      output: extentOf(capacity, texelsOf(pass)),
      argumentTypes: names.map((name) => argumentTypes[name] ?? "ArrayTexture(4)"),
      returnType: "Array(4)",
      constants,
      nativeFunctions: [{ name: "shade", source: glslOf(pass), argumentTypes, returnType: "Array(4)" }],
      pipeline: true,
      precision: "single",
      tactic: "precision",
      // Its checks would open a second context. The self-test covers them.
      validate: false,
    });
    this.vertices = gl.createVertexArray();
  }

  compile(): void {
    const { gl, kernel } = this;
    gl.bindVertexArray(this.vertices);
    try {
      kernel.build(0, 0, 0, 0, ...this.textures);
      if (!gl.getProgramParameter(kernel.program, gl.LINK_STATUS)) {
        throw new Error(gl.getProgramInfoLog(kernel.program) ?? "it does not link");
      }
    } catch (error) {
      const [fault] = messageOf(error).split("\n");
      const line = kernel.compiledFragmentShader?.split("\n")[Number(/ERROR: \d+:(\d+)/.exec(fault)?.[1]) - 1];
      throw new EngineError(`a kernel does not compile here: ${fault}${line ? `, at: ${line.trim()}` : ""}`);
    }
  }

  /** Shades only the tiles that the range needs, and leaves the output bound for reading. */
  draw(key: PhiloxKey, { first, count }: Range): void {
    const { gl } = this;
    gl.bindVertexArray(this.vertices);
    gl.viewport(0, 0, ...extentOf(count, texelsOf(this.pass)));
    this.kernel.run(key[0] | 0, key[1] | 0, first | 0, count, ...this.textures);
    // A watchdog times each submit, so every pass goes in one of its own.
    gl.flush();
  }

  destroy(): void {
    this.kernel.destroy(true);
    this.gl.deleteVertexArray(this.vertices);
  }
}
