import type { Transitions } from "./transitions.js";

/** A bin keeps its first value, then the sums of the powers 0 to 3 of its values' distances from that. */
const BIN_SIZE = 5;
const NEGLIGIBLE_VARIANCE = 1e-24;

/** What a fit and a scan need of a segment. */
export type Stretch = Readonly<Pick<Segment, "count" | "before" | "rise" | "rootRiseSquared" | "nodeCount">> & {
  clear(): void;
  add(from: number, to: number): Stretch;
};

/**
 * A stretch of transitions, reduced to what its likelihood needs. All of it is a running sum but for a smooth function
 * of log √(r r'). For that, each bin stands as the two nodes that match its first three moments (Gauss's rule), so a
 * fit costs the same at any length. shaders/cir/segment.wgsl and wasm/cir/segment.ts mirror it.
 */
export class Segment {
  count = 0;
  before = 0;
  rise = 0;
  rootRiseSquared = 0;
  halfLogRatio = 0;
  nodeCount = 0;
  readonly weights: Float64Array;
  readonly nodes: Float64Array;
  readonly logNodes: Float64Array;
  private readonly bins: Float64Array;
  /** One more than a bin's place among those in use, or 0. */
  private readonly placeOfBin: Int32Array;
  private readonly binOfPlace: Int32Array;
  private readonly changed: Uint8Array;

  constructor(private readonly transitions: Transitions) {
    const most = transitions.count;
    this.weights = new Float64Array(2 * most);
    this.nodes = new Float64Array(2 * most);
    this.logNodes = new Float64Array(2 * most);
    this.bins = new Float64Array(BIN_SIZE * most);
    this.placeOfBin = new Int32Array(most);
    this.binOfPlace = new Int32Array(most);
    this.changed = new Uint8Array(most);
  }

  clear(): void {
    for (let place = 0; place < this.nodeCount >> 1; place++) this.placeOfBin[this.binOfPlace[place]] = 0;
    this.count = this.nodeCount = 0;
    this.before = this.rise = this.rootRiseSquared = this.halfLogRatio = 0;
  }

  /** Takes in the transitions at lags `from` to `to − 1`. */
  add(from: number, to: number): this {
    const { transitions, bins } = this;
    for (let lag = from; lag < to; lag++) {
      this.before += transitions.before[lag];
      this.rise += transitions.rise[lag];
      this.rootRiseSquared += transitions.rootRiseSquared[lag];
      this.halfLogRatio += transitions.halfLogRatio[lag];
      const place = (this.placeOfBin[transitions.bin[lag]] || this.openBin(lag)) - 1;
      const at = BIN_SIZE * place;
      const distance = transitions.logMiddle[lag] - bins[at];
      bins[at + 1] += 1;
      bins[at + 2] += distance;
      bins[at + 3] += distance * distance;
      bins[at + 4] += distance * distance * distance;
      this.changed[place] = 1;
    }
    this.count += to - from;
    for (let place = 0; place < this.nodeCount >> 1; place++) if (this.changed[place]) this.placeNodes(place);
    return this;
  }

  private openBin(lag: number): number {
    const { bins, transitions } = this;
    const place = this.nodeCount >> 1;
    const at = BIN_SIZE * place;
    this.nodeCount += 2;
    bins[at] = transitions.logMiddle[lag];
    bins[at + 1] = bins[at + 2] = bins[at + 3] = bins[at + 4] = 0;
    this.binOfPlace[place] = transitions.bin[lag];
    this.placeOfBin[transitions.bin[lag]] = place + 1;
    return place + 1;
  }

  private placeNodes(place: number): void {
    const { bins, weights, nodes, logNodes } = this;
    const at = BIN_SIZE * place;
    const count = bins[at + 1];
    const share = 1 / count;
    const mean = bins[at + 2] * share;
    const variance = bins[at + 3] * share - mean * mean;
    const spread = variance > NEGLIGIBLE_VARIANCE;
    const lean = spread ? (bins[at + 4] * share - mean * (3 * variance + mean * mean)) / (2 * variance) : 0;
    const reach = spread ? Math.sqrt(lean * lean + variance) : 0;
    const low = 2 * place;
    weights[low] = spread ? 0.5 * count * (1 + lean / reach) : count;
    weights[low + 1] = count - weights[low];
    logNodes[low] = bins[at] + mean + lean - reach;
    logNodes[low + 1] = logNodes[low] + 2 * reach;
    nodes[low] = Math.exp(logNodes[low]);
    nodes[low + 1] = Math.exp(logNodes[low + 1]);
    this.changed[place] = 0;
  }
}
