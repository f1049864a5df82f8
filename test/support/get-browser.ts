import { join } from "node:path";
import { findBrowser } from "../../harness/find-browser.js";

async function fetchBrowser() {
  if (process.platform === "linux" && process.arch === "x64") {
    const { default: chromium } = await import("@sparticuz/chromium");
    return chromium.executablePath();
  }
  const { Browser, detectBrowserPlatform, install, resolveBuildId } = await import("@puppeteer/browsers");
  const buildId = await resolveBuildId(Browser.CHROME, detectBrowserPlatform(), "stable");
  const cacheDir = join(process.cwd(), "node_modules", ".cache", "browsers");
  return (await install({ browser: Browser.CHROME, buildId, cacheDir })).executablePath;
}

/** Kernel tests never skip: where no browser is installed, this gets one. */
export async function setup() {
  try {
    process.env.CRITVAL_BROWSER = findBrowser();
  } catch (error) {
    if (!error.absent) throw error;
    process.env.CRITVAL_BROWSER = await fetchBrowser();
  }
}
