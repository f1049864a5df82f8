import { openInBrowser } from "../../harness/backend.js";

/** Runs `main` of a shader once in a real browser, and returns the `count` numbers that it left in `draws`. */
export async function runWgsl(source, count, threads = 1) {
  const backend = await openInBrowser("webgpu");
  const run = async (code, size, workgroups) => {
    const device = await (await navigator.gpu.requestAdapter()).requestDevice();
    const module = device.createShaderModule({ code });
    const { messages } = await module.getCompilationInfo();
    if (messages.length > 0) throw new Error(`line ${messages[0].lineNum}: ${messages[0].message}`);
    const pipeline = device.createComputePipeline({ layout: "auto", compute: { module, entryPoint: "main" } });
    const draws = device.createBuffer({ size, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC });
    const readBack = device.createBuffer({ size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
    const entries = [{ binding: 1, resource: { buffer: draws } }];
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
    pass.dispatchWorkgroups(workgroups);
    pass.end();
    encoder.copyBufferToBuffer(draws, 0, readBack, 0, size);
    device.queue.submit([encoder.finish()]);
    await readBack.mapAsync(GPUMapMode.READ);
    return [...new Float32Array(readBack.getMappedRange())];
  };
  return backend.page.evaluate(run, source, 4 * count, threads).finally(() => backend.close());
}
