import { EngineError } from "../../errors.js";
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

/** A browser allows only a few contexts at a time, and would otherwise keep this one until it is collected. */
export function closeContext(gl: WebGL2RenderingContext): void {
  gl.getExtension("WEBGL_lose_context")?.loseContext();
}

export function openContext(): GlContext {
  const fast = requestContext(true);
  const gl = fast ?? requestContext(false);
  if (!gl?.getExtension("EXT_color_buffer_float")) {
    if (gl) closeContext(gl);
    throw new EngineError(
      `this browser offers no WebGL2${gl ? " with floating-point targets" : ""}: ` +
        "turn on its graphics acceleration and update the GPU driver, or use --engine cpu",
      { absent: true },
    );
  }
  const renderer = rendererOf(gl);
  return { gl, renderer, software: !fast || namesSoftwareAdapter(renderer) };
}
