import { refuseUnlessFits } from "../../base/memory.js";
import { counted } from "../../base/wording.js";
import type { Method, RiskResult } from "./result.js";

/** A matrix follows for each method in turn, and within that for each date. */
export interface CovariancePlan {
  columns: string[];
  methods: Method[];
  dates: string[];
}

/** Takes the covariance matrices as they are made, since all of them together can outgrow the memory. */
export interface CovarianceSink {
  /** Called before any fit, and throws an InputError if there is no room. */
  begin(plan: CovariancePlan): void | Promise<void>;
  add(matrix: number[][], method: number, date: number): void | Promise<void>;
}

export function sizeOf({ columns, methods, dates }: CovariancePlan): { numbers: number; what: string } {
  const matrices = methods.length * dates.length;
  const what = `${counted(matrices, "covariance")} of ${counted(columns.length, "asset")}`;
  return { numbers: matrices * columns.length ** 2, what };
}

export const SMALLER = "take fewer --columns, fewer methods or a later --from";

export class CovariancesInMemory implements CovarianceSink {
  covariances: NonNullable<RiskResult["covariances"]> = [];

  begin(plan: CovariancePlan): void {
    const { numbers, what } = sizeOf(plan);
    refuseUnlessFits(8 * numbers, what, `write them with the command's --covariance, ${SMALLER}`, "covariance");
    this.covariances = plan.methods.map((method) => ({ method, dates: [...plan.dates], matrices: [] }));
  }

  add(matrix: number[][], method: number): void {
    this.covariances[method].matrices.push(matrix);
  }
}
