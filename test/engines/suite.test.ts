import { CIR_NULL } from "../models/cir/reference.js";
import { VOLATILITY_NULLS } from "../models/volatility/reference.js";
import { GPU_ENGINES, testDefaultNull, testSameTable } from "./suite.js";

testDefaultNull(CIR_NULL, 2000, 250);
testDefaultNull(VOLATILITY_NULLS[0], 100_000, 10_000);
testSameTable({ name: "cir", steps: 3 }, 300, 37, []);
testSameTable({ name: "volatility", steps: 6 }, 12_000, 1111, GPU_ENGINES);
