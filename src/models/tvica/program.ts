import type { Matrix } from "ml-matrix";
import { InputError } from "../../base/errors.js";
import { shaders as common } from "../../generated/shaders-common.js";
import { shaders } from "../../generated/shaders-tvica.js";
import { type GpuProgram, wgslConstants } from "../gpu-program.js";
import { DIMENSIONS } from "./fields.js";
import { type Null, nullOf } from "./null.js";
import { scanOfNull } from "./scan.js";
import { seriesLength, type TvicaSettings } from "./settings.js";
import { screeningMargin, TUNING } from "./tuning.js";
import { unrollBlocks } from "./unroll.js";

const SAMPLE_THREADS = 64;
/** Threads that most GPUs run in step. A workgroup fills a whole number of these as nearly as it can. */
const WARP = 32;
/** In observations for each thread: a few dozen passes. */
const FIRST_BUDGET = 1000;
/** The sizes of the structs in shaders/tvica/buffers.wgsl. */
const BYTES = { cell: 16, share: 96, fitScalars: 16, chainScalars: 80 };

/** A thread for each cell of a matrix, and as many more as fit in the same warps. */
function shapeOf(dimension: number) {
  const blocks = Math.ceil(dimension / 4);
  const cells = dimension * blocks;
  const lanes = Math.floor((WARP * Math.ceil(cells / WARP)) / blocks);
  return { blocks, cells, lanes, threads: lanes * blocks };
}

function packLaw({ sources, rotation, truth }: Null, blocks: number): Float32Array<ArrayBuffer> {
  const transposed = (matrix: Matrix) =>
    sources.flatMap((_, column) => [...matrix.getColumn(column), ...new Array(4 * blocks - matrix.rows).fill(0)]);
  return Float32Array.from([
    ...sources.flatMap(({ beta, mean, spread }) => [beta, mean, spread, 0]),
    ...transposed(rotation),
    ...transposed(truth.matrix),
  ]);
}

export function tvicaProgram(settings: TvicaSettings): GpuProgram {
  const { dimension, lengths, margin } = settings;
  if (dimension > DIMENSIONS.maxOnGpu) {
    const message = `tvica takes up to ${DIMENSIONS.maxOnGpu} series on a GPU, not ${dimension}: use --engine cpu`;
    throw new InputError(message, "engine");
  }
  const { blocks, cells, lanes, threads } = shapeOf(dimension);
  const steps = lengths.length - 1;
  const fits = 2 * steps + 1;
  const length = seriesLength(settings);
  const law = nullOf(settings);
  const sizes = wgslConstants("u32", {
    DIMENSION: dimension,
    BLOCKS: blocks,
    CELLS: cells,
    LANES: lanes,
    THREADS: threads,
    SAMPLE_THREADS,
    STEPS: steps,
    LENGTHS: lengths,
    MARGIN: margin,
    SERIES_LENGTH: length,
    SCREENED: Number(scanOfNull(settings) === "screened"),
    MAX_PASSES: TUNING.maxPasses,
  });
  const parameters = wgslConstants("f32", {
    TRUE_LOG_DET: law.truth.logDet,
    TOLERANCE: TUNING.tolerance,
    MAX_STEP: TUNING.maxStep,
    MIN_CURVATURE: TUNING.minCurvature,
    REFRESH_DISTANCE: TUNING.refreshDistance,
    TRUSTED_GAIN: TUNING.trustedGain,
    GAIN_FACTOR: TUNING.gainFactor,
    SLACK: TUNING.slack.single,
    SCREENING_MARGIN: screeningMargin(dimension),
  });
  const kernels = unrollBlocks(Object.values(shaders).join("\n"), blocks);
  const pass = (entryPoint: string, perReplication: number, workgroupSize = threads) => ({
    entryPoint,
    workgroupSize,
    replicationsPerWorkgroup: 1,
    workgroupsAlongY: perReplication,
  });
  return {
    source: [common.batch, common.random, sizes, parameters, common["full-row"], kernels].join("\n"),
    buffers: [
      { data: packLaw(law, blocks) },
      { bytesPerReplication: length * blocks * BYTES.cell },
      { bytesPerReplication: fits * (cells * BYTES.cell + BYTES.fitScalars) },
      { bytesPerReplication: steps * (cells * BYTES.share + BYTES.chainScalars) },
      { bytesPerReplication: 4 * (lengths[steps] - lengths[0]) },
    ],
    passes: [
      pass("sample_series", Math.ceil(length / SAMPLE_THREADS), SAMPLE_THREADS),
      pass("start_fits", fits),
      { ...pass("scan_steps", steps), resumable: { firstBudget: FIRST_BUDGET } },
      pass("write_draws", steps + 1),
    ],
  };
}
