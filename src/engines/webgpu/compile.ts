import { EngineError, InputError, messageOf } from "../../base/errors.js";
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

function usersFault(source: string, { label, lines }: Required<GpuProgram>["usersPart"], fault: GPUCompilationMessage) {
  const before = source.split("\n").slice(0, fault.lineNum);
  const name = [...before.join("\n").matchAll(/\bfn\s+(\w+)/g)].at(-1)?.[1];
  const place =
    fault.lineNum > lines ? "where the scan uses it" : `at line ${fault.lineNum}${name ? `, in fn ${name}` : ""}`;
  const [message] = fault.message.split("\n");
  return new InputError(`${label} does not compile ${place}: ${message}: ${before.at(-1)?.trim()}`, "model");
}

export async function compileProgram(device: GPUDevice, program: GpuProgram): Promise<CompiledProgram> {
  const module = device.createShaderModule({ code: program.source });
  const fault = (await module.getCompilationInfo()).messages.find((message) => message.type === "error");
  if (fault && program.usersPart) throw usersFault(program.source, program.usersPart, fault);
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
