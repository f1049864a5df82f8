import { stat, statfs } from "node:fs/promises";
import { dirname, extname } from "node:path";
import { PassThrough } from "node:stream";
import { type CovariancePlan, type CovarianceSink, SMALLER, sizeOf } from "../../analyses/risk/covariances.js";
import { InputError } from "../../base/errors.js";
import { unlessAborted } from "../../base/progress.js";
import { VERSION } from "../../generated/version.js";
import { renderReport, type Value } from "../../output/report/index.js";
import { jsonPieces } from "../../output/report/json.js";
import { interrupted } from "./session.js";
import { writeOutput } from "./write.js";

/** A number written in full seldom takes less, with its comma. */
const BYTES_PER_NUMBER = 20;

interface Layout {
  head: string;
  text(matrix: number[][], method: number, date: number): string;
  tail: string;
}

/** A row for each method, date and asset: that asset's row of the matrix. */
function csvLayout({ columns: assets, methods, dates }: CovariancePlan): Layout {
  const columns = ["date", "method", "asset", ...assets];
  const render = (rows: Value[][]) =>
    renderReport({ title: "", context: [], sections: [], tidy: { columns, rows } }, "csv");
  const head = render([]);
  return {
    head,
    text: (matrix, method, date) =>
      render(matrix.map((row, i) => [dates[date], methods[method], assets[i], ...row])).slice(head.length),
    tail: "",
  };
}

function jsonLayout({ columns, methods, dates }: CovariancePlan): Layout {
  const json = (value: unknown) => [...jsonPieces(value, 0)].join("").trimEnd();
  const opening = (method: number) =>
    `${method > 0 ? "]}," : ""}{"method":${json(methods[method])},"dates":${json(dates)},"matrices":[`;
  return {
    head: `{"programVersion":${json(VERSION)},"columns":${json(columns)},"covariances":[`,
    text: (matrix, method, date) => (date > 0 ? "," : opening(method)) + JSON.stringify(matrix),
    tail: "]}]}\n",
  };
}

async function refuseFullDisk(path: string, plan: CovariancePlan): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  const disk = await statfs(dirname(path)).catch(() => undefined);
  // A pipe holds nothing, and some file systems report no size.
  if ((existing && !existing.isFile()) || !disk?.blocks) return;
  const { numbers, what } = sizeOf(plan);
  const [needed, free] = [BYTES_PER_NUMBER * numbers, disk.bavail * disk.bsize];
  if (needed <= free) return;
  const [wanted, room] = [needed, free].map((bytes) => `${Number((bytes / 1e9).toPrecision(2))} GB`);
  throw new InputError(
    `--covariance: ${what} would take ${wanted}, and the disk has ${room}: ${SMALLER}`,
    "covariance",
  );
}

/** Writes each matrix as it is made. If writing fails, the run goes on, so that its result is not lost as well. */
export class CovarianceFile implements CovarianceSink {
  private readonly stream = new PassThrough();
  private layout: Layout | undefined;
  /** Settles with the failure, if there is one. */
  private written: Promise<unknown> = Promise.resolve();

  constructor(readonly path: string) {}

  async begin(plan: CovariancePlan): Promise<void> {
    await refuseFullDisk(this.path, plan);
    this.layout = (extname(this.path).toLowerCase() === ".json" ? jsonLayout : csvLayout)(plan);
    this.stream.write(this.layout.head);
    this.written = writeOutput(this.path, this.stream).catch((error) => {
      this.stream.destroy();
      return error;
    });
  }

  async add(matrix: number[][], method: number, date: number): Promise<void> {
    if (this.stream.destroyed || this.stream.write(this.layout?.text(matrix, method, date))) return;
    const drained = new Promise((resolve) => this.stream.once("drain", resolve));
    await unlessAborted(Promise.race([drained, this.written]), interrupted);
  }

  /** Puts the file in place, or returns why that failed. */
  finish(): Promise<unknown> {
    if (!this.stream.destroyed) this.stream.end(this.layout?.tail);
    return this.written;
  }

  /** Leaves whatever was there before. */
  async discard(): Promise<void> {
    this.stream.destroy();
    await this.written;
  }
}
