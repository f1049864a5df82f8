import { test } from "vitest";
import { simulate } from "../../support/engines.js";
import { expectReferenceFigures } from "../../support/statistics.js";
import { CIR_NULL } from "./reference.js";

test("100,000 replications give the reference figures", async () => {
  expectReferenceFigures(await simulate(CIR_NULL.model, 100_000), CIR_NULL);
});
