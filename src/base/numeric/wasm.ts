/** A new instance of an embedded WebAssembly module that imports nothing. */
export function instantiateWasm<Exports>(base64: string): Exports & { memory: WebAssembly.Memory } {
  let module = compiled.get(base64);
  if (!module) {
    module = new WebAssembly.Module(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)));
    compiled.set(base64, module);
  }
  return new WebAssembly.Instance(module).exports as Exports & { memory: WebAssembly.Memory };
}

const compiled = new Map<string, WebAssembly.Module>();
