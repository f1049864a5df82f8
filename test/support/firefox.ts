import { existsSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import puppeteer from "puppeteer-core";
import { openInPage } from "../../harness/backend.js";
import { findBrowser } from "../../harness/find-browser.js";
import { mayHaveGpu } from "../../harness/hardware.js";

const DRIVER = "vk_swiftshader_icd.json";
const LOADER = "libvulkan.so.1";

/** The Firefox in CRITVAL_FIREFOX, or else on the PATH. */
export function findFirefox() {
  const onPath = (name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name));
  return process.env.CRITVAL_FIREFOX || ["firefox", "firefox-esr"].flatMap(onPath).find(existsSync);
}

/** Without a GPU, Firefox borrows Chromium's software Vulkan, so that the two run on the same adapter. */
function lendSwiftShader(folder) {
  const chromium = [dirname(realpathSync(findBrowser())), "/usr/lib/chromium"].find((at) =>
    existsSync(join(at, DRIVER)),
  );
  if (!chromium) throw new Error(`no ${DRIVER} lies beside the browser`);
  symlinkSync(join(chromium, LOADER), join(folder, LOADER));
  return { VK_ICD_FILENAMES: join(chromium, DRIVER), LD_LIBRARY_PATH: folder };
}

export async function openInFirefox() {
  const folder = mkdtempSync(join(tmpdir(), "critval-firefox-"));
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: findFirefox(),
    extraPrefsFirefox: {
      "dom.webgpu.enabled": true,
      "gfx.webgpu.ignore-blocklist": true,
      // No name is looked up, so nothing is asked of any other machine.
      "network.dns.disabled": true,
    },
    env: { ...process.env, ...(mayHaveGpu() ? {} : lendSwiftShader(folder)) },
    timeout: 120_000,
    protocolTimeout: 0,
  });
  const close = () => browser.close().finally(() => rmSync(folder, { recursive: true, force: true }));
  return openInPage("webgpu", { browser, close });
}
