import { EngineError } from "../../base/errors.js";
import type { GpuProgram } from "../../models/gpu-program.js";

/** The uniform, the draws and the count of pending work come before a program's own buffers. */
const ENGINE_BINDINGS = 3;

export interface CompiledProgram {
  layout: GPUBindGroupLayout;
  /** One for each pass. */
  pipelines: GPUComputePipeline[];
}

export async function compileProgram(device: GPUDevice, program: GpuProgram): Promise<CompiledProgram> {
  const module = device.createShaderModule({ code: program.source });
  const fault = (await module.getCompilationInfo()).messages.find((message) => message.type === "error");
  if (fault) {
    const line = program.source.split("\n")[fault.lineNum - 1]?.trim();
    throw new EngineError(`a kernel does not compile here: ${fault.message}, at line ${fault.lineNum}: ${line}`);
  }
  const layout = device.createBindGroupLayout({
    entries: Array.from({ length: ENGINE_BINDINGS + program.buffers.length }, (_, binding) => ({
      binding,
      visibility: GPUShaderStage.COMPUTE,
      buffer: { type: binding === 0 ? "uniform" : "storage" },
    })),
  });
  const pipelineLayout = device.createPipelineLayout({ bindGroupLayouts: [layout] });
  const pipelines = program.passes.map(({ entryPoint }) =>
    device.createComputePipelineAsync({ layout: pipelineLayout, compute: { module, entryPoint } }),
  );
  return { layout, pipelines: await Promise.all(pipelines) };
}
