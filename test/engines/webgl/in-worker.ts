// Bundled, and run in a module worker: the built library, as an application would use it.
import { calibrate } from "../../../dist/browser/index.js";

const { prototype } = WebGL2RenderingContext;
const { drawArrays, shaderSource } = prototype;
const nativeGpu = globalThis.GPU;

/** Ways for a device to go wrong. */
const faults = {
  lostInMidRun: () => onDraw(12, loseContext),
  lostAlways: () => onDraw(undefined, loseContext),
  refusedCommand: () => onDraw(12, (gl) => gl.useProgram(null)),
  lostInCompiling() {
    prototype.shaderSource = function (shader, source) {
      if (source.includes("cell_means") && contexts.size === 1) loseContext(this);
      shaderSource.call(this, shader, source);
    };
  },
  wrongIntegers: () => rewrite(`${0x9e3779b9}u`, `${0x9e3779b8}u`),
  wrongArithmetic: () => rewrite("sum * stride", "sum * eta"),
};

const contexts = new Set();

function loseContext(gl) {
  gl.getExtension("WEBGL_lose_context")?.loseContext();
}

function onDraw(which, act) {
  let draws = 0;
  prototype.drawArrays = function (...args) {
    contexts.add(this);
    if (++draws === (which ?? draws)) act(this);
    drawArrays.apply(this, args);
  };
}

function rewrite(right, wrong) {
  prototype.shaderSource = function (shader, source) {
    shaderSource.call(this, shader, source.replace(right, wrong));
  };
}

self.onmessage = async ({ data: { options, fault, times = 1 } }) => {
  const areas = [];
  onDraw(undefined, (gl) =>
    areas.push(
      gl
        .getParameter(gl.VIEWPORT)
        .subarray(2)
        .reduce((across, down) => across * down),
    ),
  );
  faults[fault]?.();
  try {
    for (let time = 1; time < times; time++) await calibrate(options);
    const table = await calibrate(options);
    postMessage({ table, areas, contexts: contexts.size, keepsNativeGpu: globalThis.GPU === nativeGpu });
  } catch (error) {
    postMessage({ error: `${error.name}: ${error.message}` });
  }
};
