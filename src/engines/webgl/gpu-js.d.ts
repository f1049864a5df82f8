declare module "gpu.js/src/backend/web-gl2/kernel.js" {
  /** The part of gpu.js's kernel that is used here. The package's own types leave out its GL objects. */
  export class WebGL2Kernel {
    constructor(source: string, settings: object);
    readonly texture: object;
    readonly program: WebGLProgram;
    readonly compiledFragmentShader: string | null;
    build(...args: unknown[]): void;
    run(...args: unknown[]): void;
    destroy(forgetCanvas: boolean): void;
  }
}
