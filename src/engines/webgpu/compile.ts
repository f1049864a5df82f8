import { EngineError, messageOf } from "../../base/errors.js";
import { shaders } from "../../generated/shaders-common.js";
import { type GpuProgram, wgslConstants } from "../../models/gpu-program.js";
import { STAMP_FACTOR } from "./slot.js";

/** The uniform, the draws and the count of pending work come before a program's own buffers. */
const ENGINE_BINDINGS = 3;

export interface CompiledProgram {
  layout: GPUBindGroupLayout;
  /** One for each pass. */
  pipelines: GPUComputePipeline[];
  stamp: GPUComputePipeline;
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
  const stampModule = device.createShaderModule({ code: wgslConstants("u32", { STAMP_FACTOR }) + shaders.stamp });
  const stages = [
    { module: stampModule, entryPoint: "stamp" },
    ...program.passes.map(({ entryPoint }) => ({ module, entryPoint })),
  ];
  const building = stages.map((compute) => device.createComputePipelineAsync({ layout: pipelineLayout, compute }));
  const [stamp, ...pipelines] = await Promise.all(building).catch((error) => {
    throw new EngineError(`a kernel does not compile here: ${messageOf(error).split("\n")[0]}`);
  });
  return { layout, pipelines, stamp };
}
