import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { SAMPLES, sampleCsv } from "../../../src/data/samples.js";
import { runJson } from "../../support/cli.js";
import { withCritvalOnPath } from "../../support/docs.js";
import { expectClose } from "./expect-close.js";
import { useBrowser } from "./visit.js";

/** A last bit that Node and a browser round differently can move an optimum by about the root of it. */
const AFTER_A_FIT = 1e-6;

const visit = useBrowser({ hardware: false });

async function withSample(model, query) {
  const user = await visit(`apply?model=${model}&${query}`);
  await user.press("Take a sample");
  await user.download("CSV", "data", SAMPLES[model].fileName);
  return user;
}

async function getTable(user, button) {
  await user.press(button);
  await user.see("#critical-values .status", /^[\d,]+ replications/);
  await user.settle();
}

/** The downloaded result, once the command under it has been seen to give the same. */
async function checkedResult(user, fileName) {
  await user.settle();
  const result = JSON.parse(await user.download("JSON", "analysis", fileName));
  const command = `${await user.text("#analysis .command code")} --json --quiet`;
  const options = { cwd: user.folder, env: withCritvalOnPath(user.folder), stdio: "pipe", maxBuffer: 1e8 };
  const expected = JSON.parse(execFileSync("bash", ["-c", command], options));
  // GHICA's diagnostics name the device, and hold tables that were simulated in single precision from fitted shapes.
  expectClose({ ...result, ghica: undefined }, { ...expected, ghica: undefined }, AFTER_A_FIT);
  return result;
}

test("tvica fits its null to a sample as --fit does, and finds the sample's change", async () => {
  const user = await withSample("tvica", "replications=50");
  await getTable(user, "Fit the null");
  await user.see("#analysis", /50 replications.*Homogeneous window/s);
  const table = JSON.parse(await user.download("Table", "analysis", "tvica-table.json"));
  const fit = ["--fit", join(user.folder, SAMPLES.tvica.fileName), "--replications", 50, "--engine", "cpu"];
  const expected = await runJson(["calibrate", "tvica", ...fit]);
  expectClose(table.model, expected.model, AFTER_A_FIT);
  const { results } = await checkedResult(user, "tvica-detection.json");
  // The change lies 350 returns back, between the windows of 313 and 391.
  expect(results[0].length).toBe(313);
  expect(await user.download("Components", "analysis", "components.csv")).toMatch(/^date,/i);
});

test("a rate forecast follows its options unasked, and is the command line's", async () => {
  const user = await withSample("cir", "replications=250&steps=6");
  await user.type("to", "2005-06");
  await user.see("#data .status", /to 2005-06-30/);
  await getTable(user, "Fit the null");
  await user.press("Forecast");
  await user.type("horizon", "3,7");
  await user.see("#analysis .command", /forecast .*--horizon 3,7/);
  await user.download("Table", "analysis", "cir-table.json");
  const { forecasts } = await checkedResult(user, "cir-forecast.json");
  expect(forecasts.map(({ horizon }) => horizon)).toEqual([3, 7]);
});

test("rolling runs on request, and warns while its null has seen the future", async () => {
  const user = await withSample("volatility", "replications=10000&rho=0.1,0.5");
  await getTable(user, "Fit the null");
  await user.press("Rolling");
  await user.press("Run");
  await user.see("#analysis", /know a little of their future/);
  await user.press("Default null");
  await user.see("#critical-values", /normal innovations/);
  await user.settle();
  await user.page.select('[aria-label="Rule of the grid"]', "1");
  await user.see("#analysis", /have changed since/);
  await user.press("Run");
  await user.see(".finding", /normal innovations/);
  expect(await user.text("#analysis")).not.toMatch(/future|have changed/);
  await user.download("Table", "analysis", "volatility-table.json");
  expect(await checkedResult(user, "volatility-rolling.json")).toMatchObject({ rolling: true, rho: 0.5 });
});

test("the risk report needs no table, can be stopped, and is the command line's", async () => {
  const user = await withSample("tvica", "");
  await user.press("Risk");
  await user.press("More options");
  await user.type("weights", "1,2");
  await user.press("Run");
  await user.see('.field:has([name="weights"]) .invalid', /weights/);
  writeFileSync(join(user.folder, "weights.csv"), "Gamma,Alpha,Beta\n0.2,0.5,0.3\n");
  await user.upload("weights-file", join(user.folder, "weights.csv"));
  await user.type("replications", "20000000");
  await user.press("Run");
  await user.press("Stop");
  await user.type("replications", "10000");
  await user.type("method", "ghica,riskmetrics");
  await user.press("Run");
  await user.page.waitForSelector(".finding svg");
  const { forecasts, weights } = await checkedResult(user, "risk.json");
  expect(forecasts).toHaveLength(4);
  expect(weights).toEqual([0.5, 0.3, 0.2]);
});

test("a dropped file's faults name the option that settles them, and its text stays text", async () => {
  const user = await visit("apply?model=volatility&replications=10000");
  const name = "<img src=x>";
  const csv = sampleCsv(SAMPLES.tvica)
    .replace("Beta", name)
    .replace(/^(2001-03-01,[^,]*),[^,]*/m, "$1,0");
  writeFileSync(join(user.folder, "my prices.csv"), csv);
  await user.page.evaluate((text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "my prices.csv"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, csv);
  await user.see("#data [role=alert]", /takes one column/);
  await user.press(name);
  await user.see('.field:has([name="nonpositive"]) .invalid', /"<img src=x>" is 0 on 2001-03-01/);
  await user.page.select('[name="nonpositive"]', "drop");
  await user.see("#data", /Dropped 1 row/);
  await getTable(user, "Default null");
  await user.type("at", "2004-01-05");
  await user.see(".finding h3", /at 2004-01-05/);
  await user.see(".finding svg", name);
  await user.download("Table", "analysis", "volatility-table.json");
  expect((await checkedResult(user, "volatility-detection.json")).data.columns).toEqual([name]);

  writeFileSync(join(user.folder, "empty.csv"), "");
  await user.upload("data", join(user.folder, "empty.csv"));
  await user.see("#data [role=alert]", /\w/);
  expect(await user.text("#analysis")).toBe("");
});
