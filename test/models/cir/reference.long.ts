import { expect, test } from "vitest";
import { resolveCir } from "../../../src/models/cir/settings.js";
import { simulate } from "../../support/engines.js";
import { expectReferenceFigures } from "../../support/statistics.js";
import { CIR_NULL } from "./reference.js";
import { shareMovedByShortcut } from "./shortcut.js";

test("on the default null, the shortcut moves under 1% of statistics by more than 0.02", () => {
  expect(shareMovedByShortcut(resolveCir({}), 500)).toBeLessThan(0.01);
});

test("100,000 replications give the reference figures", async () => {
  expectReferenceFigures(await simulate(CIR_NULL.model, 100_000), CIR_NULL);
});
