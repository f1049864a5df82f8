import type { Command } from "commander";
import { registerCalibrate } from "./calibrate.js";
import { registerDetect } from "./detect.js";
import { registerDoctor } from "./doctor.js";
import { registerForecast } from "./forecast.js";
import { registerInspect } from "./inspect.js";
import { registerRisk } from "./risk.js";
import { registerSample } from "./sample.js";
import { registerStudy } from "./study.js";
import { registerUi } from "./ui.js";
import { registerVerify } from "./verify.js";

/** In the order of the help. */
export const COMMANDS: ((program: Command) => void)[] = [
  registerCalibrate,
  registerVerify,
  registerDetect,
  registerInspect,
  registerForecast,
  registerRisk,
  registerStudy,
  registerSample,
  registerUi,
  registerDoctor,
];
