// Every call into a user's code goes through here, so that a mistake is reported with its function and its place.
import { InputError } from "../../base/errors.js";
import { quote } from "../../base/field.js";
import type { PhiloxKey } from "../../base/numeric/philox.js";
import { counted } from "../../base/wording.js";
import { isRecord, type ModelDefinition, type OwnSettings, type Parameters } from "./definition.js";
import { leavesOf } from "./parameters.js";
import { randomOf } from "./random.js";

/** A definition, and where it came from. */
export interface OwnCode {
  definition: ModelDefinition;
  /** Absent for a bare object. */
  url?: string;
}

function refuseMathRandom(): never {
  throw new Error("Math.random() cannot be repeated: draw from simulate's first argument, random");
}

/** What was thrown, on one line, and where in the module. */
export function describeThrown(error: unknown, url?: string): string {
  const { message = error, stack } = Object(error) as Partial<Error>;
  const frame = url && String(stack).split(`${url}:`)[1];
  const line = frame ? ` (line ${Number.parseInt(frame, 10)})` : "";
  return `${String(message).split("\n")[0]}${line}`;
}

export class Calls {
  /** Completes "… returned NaN". */
  place = "";
  /** Fits that said that they had not converged. */
  unconverged = 0;
  readonly definition: ModelDefinition;

  constructor(
    private readonly code: OwnCode,
    readonly settings: OwnSettings,
  ) {
    this.definition = code.definition;
  }

  fault(name: string, problem: string, advice = ""): InputError {
    return new InputError(
      `${this.definition.name}: ${name} ${problem} ${this.place}${advice && `: ${advice}`}`,
      "model",
    );
  }

  thrown(name: string, error: unknown): InputError {
    return Object.assign(this.fault(name, "failed", describeThrown(error, this.code.url)), { cause: error });
  }

  /** The user's functions are synchronous, so nothing else can run while `Math.random` is away. */
  repeatably<Result>(work: () => Result): Result {
    const { random } = Math;
    Math.random = refuseMathRandom;
    try {
      return work();
    } finally {
      Math.random = random;
    }
  }

  call<Result>(name: string, run: () => Result): Result {
    try {
      return run();
    } catch (error) {
      throw this.thrown(name, error);
    }
  }

  simulate(key: PhiloxKey, replication: number, length: number): Float64Array {
    const { random, drawn } = randomOf(key, replication);
    const values = this.call("simulate", () => this.definition.simulate(random, length, this.settings));
    if (values?.length !== length) {
      const found = typeof values?.length === "number" ? counted(values.length, "value") : shown(values);
      throw this.fault("simulate", `returned ${found}`, `it was asked for ${length} values`);
    }
    const series = new Float64Array(length);
    for (let t = 0; t < length; t++) {
      if (!Number.isFinite(values[t])) throw this.fault("simulate", `returned ${shown(values[t])} at index ${t}`);
      series[t] = values[t];
    }
    if (drawn() === 0) throw this.fault("simulate", "drew nothing from random", "use it in place of Math.random");
    return series;
  }

  /** Refuses all but an object of finite numbers, lists of them, and flags. */
  checked(name: string, fit: unknown): Parameters {
    const leaves = isRecord(fit) && !ArrayBuffer.isView(fit) ? leavesOf(fit as Parameters) : [];
    if (leaves.length === 0)
      throw this.fault(name, `returned ${shown(fit)}`, "it must return an object such as { rate: 3 }");
    const bad = leaves.find(([, value]) => !Number.isFinite(value) && typeof value !== "boolean");
    if (bad) throw this.fault(name, `returned ${bad[0]} = ${shown(bad[1])}`);
    return fit as Parameters;
  }

  truth(): Parameters | undefined {
    const { definition, settings } = this;
    if (!definition.truth) return undefined;
    return this.checked(
      "truth",
      this.call("truth", () => definition.truth?.(settings)),
    );
  }
}

export function shown(value: unknown): string {
  return value instanceof Promise ? "a promise" : quote(value);
}
