import { EngineError } from "../../base/errors.js";
import { namesSoftwareAdapter } from "../backend.js";

export interface GlContext {
  gl: WebGL2RenderingContext;
  renderer: string;
  software: boolean;
}

function requestContext(failIfMajorPerformanceCaveat: boolean): WebGL2RenderingContext | null {
  const attributes = { powerPreference: "high-performance", antialias: false, failIfMajorPerformanceCaveat };
  // Safari 16 has an OffscreenCanvas without WebGL, so a page uses an element.
  const canvas =
    globalThis.document?.createElement("canvas") ?? (globalThis.OffscreenCanvas && new OffscreenCanvas(1, 1));
  return (canvas?.getContext("webgl2", attributes) as WebGL2RenderingContext | null | undefined) ?? null;
}

/** Firefox names the GPU in RENDERER, and warns about the extension that Chrome and Safari need. */
function rendererOf(gl: WebGL2RenderingContext): string {
  const plain = gl.getParameter(gl.RENDERER);
  const unmasking = plain === "WebKit WebGL" && gl.getExtension("WEBGL_debug_renderer_info");
  return (unmasking ? gl.getParameter(unmasking.UNMASKED_RENDERER_WEBGL) : plain) || "unnamed renderer";
}

/** The device in "ANGLE (vendor, device, driver)", without its number. */
function deviceIn(renderer: string): string {
  return renderer.replace(/^ANGLE \([^,]*, (.*), [^,]*\)$/, "$1").replace(/ \(0x[\da-f]+\)/i, "");
}

let idle: GlContext | undefined;

/** Browsers allow few contexts at a time, and warn when one is ended on purpose, so the next engine takes this one. */
export function leaveContext(context: GlContext): void {
  idle = context;
}

export function takeContext(): GlContext {
  const left = idle;
  idle = undefined;
  return left && !left.gl.isContextLost() ? left : openContext();
}

function openContext(): GlContext {
  const fast = requestContext(true);
  const gl = fast ?? requestContext(false);
  if (!gl?.getExtension("EXT_color_buffer_float")) {
    throw new EngineError(
      `this browser offers no WebGL2${gl ? " with floating-point targets" : ""}: ` +
        "turn on its graphics acceleration and update the GPU driver, or use --engine cpu",
      { absent: true },
    );
  }
  const renderer = rendererOf(gl);
  return { gl, renderer: deviceIn(renderer), software: !fast || namesSoftwareAdapter(renderer) };
}
