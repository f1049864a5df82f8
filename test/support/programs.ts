import { spawnSync } from "node:child_process";

/** Whether a program that some tests use, but that the project does not need, runs here with these arguments. */
export function canRun(program, ...args) {
  return spawnSync(program, args, { stdio: "ignore" }).status === 0;
}

/** A Python that has these modules, if there is one. */
export function pythonWith(...modules) {
  return ["python3", "/usr/bin/python3"].find((python) => canRun(python, "-c", `import ${modules.join(", ")}`));
}
