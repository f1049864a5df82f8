import { mayHaveGpu } from "./hardware.js";

const ALWAYS = [
  // Over a pipe no port is opened, and the browser ends when this process does, even by SIGKILL.
  "--remote-debugging-pipe",
  // Edge would start itself again, without the pipe.
  "--edge-skip-compat-layer-relaunch",
  "--disable-component-update",
  "--disable-quic",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];
const LINUX_HARDWARE = ["--use-angle=vulkan", "--enable-features=Vulkan", "--disable-vulkan-surface"];
// The watchdog would take a software adapter's slow compile for a hang.
const SOFTWARE = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-gpu-watchdog"];

export interface FlagOptions {
  /** Whether to reach for a real GPU; by default, wherever there may be one. */
  hardware?: boolean;
  /** Leaves WebGPU as the browser has it, instead of turning it on. */
  withoutWebGpu?: boolean;
  flags?: string[];
}

/** What is added to puppeteer's own flags, which turn off background networking and sync. */
export function flagsFor({ hardware = mayHaveGpu(), withoutWebGpu, flags = [] }: FlagOptions): string[] {
  // With two GPUs, the browser keeps to the weaker one whatever the page asks for.
  const forHardware = [
    "--force-high-performance-gpu",
    ...(process.platform === "linux" ? LINUX_HARDWARE : ["--enable-gpu"]),
  ];
  return [
    ...ALWAYS,
    ...(hardware ? forHardware : SOFTWARE),
    ...(withoutWebGpu ? [] : ["--enable-unsafe-webgpu"]),
    // Chrome refuses to start as root with its sandbox on.
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    ...flags,
  ];
}
