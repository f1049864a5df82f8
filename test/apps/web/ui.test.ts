import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { runCli, startCli } from "../../support/cli.js";
import { BUILT, PATIENCE, useBrowser } from "./visit.js";

const visit = useBrowser({ hardware: false });

async function startUi() {
  const ui = startCli(["ui", "--port", 0]);
  onTestFinished(() => ui.child.kill());
  return { ...ui, url: (await vi.waitUntil(() => ui.output.stdout, PATIENCE)).trim() };
}

test("ui serves a working page on 127.0.0.1 until it is interrupted", async () => {
  const { url, child, finished } = await startUi();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const user = await visit("calibrate?model=volatility&replications=500", { url });
  await user.calibrate();
  await user.page.waitForSelector("#table svg");
  child.kill("SIGINT");
  expect((await finished).status).toBe(130);
});

test("ui serves the page's files and nothing else", async () => {
  const { url } = await startUi();
  const script = await fetch(`${url}page.js?v=1`);
  expect(script.headers.get("content-encoding")).toBe("gzip");
  expect(await script.text()).toBe(readFileSync(join(BUILT, "page.js"), "utf8"));
  expect((await fetch(`${url}..%2Fnode%2Fcli.js`)).status).toBe(404);
  expect((await fetch(url, { method: "POST" })).status).toBe(405);
});

test("a port that is in use, or is none, is refused in a line", async () => {
  const other = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => other.close());
  await once(other, "listening");
  const { port } = other.address();
  expect(await runCli(["ui", "--port", port])).toEqual({
    status: 2,
    stdout: "",
    stderr: `critval: --port ${port} is in use: give another, or 0 for any free one\n`,
  });
  expect(await runCli(["ui", "--port", 70000])).toMatchObject({ status: 2, stderr: expect.stringContaining("65535") });
});
