import { execFileSync, spawnSync } from "node:child_process";

export interface Peer {
  name: string;
  script: string;
  module: string;
  /** For the peer's run, and for ours beside it. */
  replications: { peer: number; ours: number };
}

export const PEERS: Record<string, Peer> = {
  tvica: {
    name: "scikit-learn FastICA",
    script: "tvica_sklearn.py",
    module: "sklearn",
    replications: { peer: 1, ours: 300 },
  },
  cir: { name: "SciPy", script: "cir_scipy.py", module: "scipy", replications: { peer: 1, ours: 5000 } },
  volatility: { name: "NumPy", script: "volatility_numpy.py", module: "numpy", replications: { peer: 1e6, ours: 1e6 } },
  linear: { name: "NumPy", script: "linear_numpy.py", module: "numpy", replications: { peer: 1e6, ours: 1e6 } },
};

/** One thread, and a BLAS that is left to choose its best kernels for this processor. */
const { OPENBLAS_CORETYPE: _, OPENBLAS_L2_SIZE: __, ...inherited } = process.env;
const env = { ...inherited, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", MKL_NUM_THREADS: "1" };

/** Replications a second with this seed, or undefined if no Python here has the peer's library. */
export function timePeer({ script, module, replications }: Peer, seed: number): number | undefined {
  const python = [process.env.PYTHON ?? "python3", "/usr/bin/python3"].find(
    (program) => spawnSync(program, ["-c", `import ${module}`]).status === 0,
  );
  if (!python) return undefined;
  const printed = execFileSync(python, [`bench/peers/${script}`, String(replications.peer), String(seed)], {
    env,
    encoding: "utf8",
  });
  // A library fit can fail, and Python then prints a mean statistic that JSON cannot hold.
  return JSON.parse(printed.replace(/-?Infinity|NaN/g, "null")).replicationsPerSecond;
}
