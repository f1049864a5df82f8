import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findBrowser } from "../../harness/find-browser.js";

/** Ubuntu is left out, since its package only points to a snap. */
function isRootOnDebian() {
  try {
    return process.getuid?.() === 0 && /^ID=debian$/m.test(readFileSync("/etc/os-release", "utf8"));
  } catch {
    return false;
  }
}

function installDebianChromium() {
  console.log("No browser was found, so the tests install Debian's chromium package with apt-get.");
  const options = {
    stdio: ["ignore", "ignore", "inherit"],
    env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
  };
  execFileSync("apt-get", ["update"], options);
  execFileSync(
    "apt-get",
    ["install", "-y", "--no-install-recommends", "-o", "DPkg::Lock::Timeout=300", "chromium"],
    options,
  );
  return findBrowser();
}

async function fetchChromeForTesting() {
  const { Browser, detectBrowserPlatform, getInstalledBrowsers, install, resolveBuildId } = await import(
    "@puppeteer/browsers"
  );
  const cacheDir = join(process.cwd(), "node_modules", ".cache", "browsers");
  const [fetched] = await getInstalledBrowsers({ cacheDir });
  if (fetched) return fetched.executablePath;
  console.log(`No browser was found, so the tests fetch Chrome for Testing into ${cacheDir}.`);
  const buildId = await resolveBuildId(Browser.CHROME, detectBrowserPlatform(), "stable");
  return (await install({ browser: Browser.CHROME, buildId, cacheDir })).executablePath;
}

/** Kernel tests never skip: where no browser is installed, this gets one. */
export async function setup() {
  // Tests keep every core busy, and should leave the user's shader cache alone.
  process.env.CRITVAL_BROWSER_TIMEOUT ??= "120";
  process.env.XDG_CACHE_HOME = join(process.cwd(), "node_modules", ".cache");
  const failures = [];
  for (const get of [findBrowser, ...(isRootOnDebian() ? [installDebianChromium] : []), fetchChromeForTesting]) {
    try {
      process.env.CRITVAL_BROWSER = await get();
      return;
    } catch (error) {
      if (error.name === "InputError") throw error;
      failures.push(error.message);
    }
  }
  throw new Error(`the tests could not set up a browser:\n${failures.join("\n")}`);
}
