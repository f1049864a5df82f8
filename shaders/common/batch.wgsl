// The bindings that the engine gives every program.

struct Batch {
  key: vec2u,
  // Row 0 of this batch is replication `first`.
  first: u32,
  count: u32,
  // Work that a thread of a resumable pass may do in this dispatch.
  budget: u32,
}

@group(0) @binding(0) var<uniform> batch: Batch;
@group(0) @binding(1) var<storage, read_write> draws: array<f32>;
@group(0) @binding(2) var<storage, read_write> pending: atomic<u32>;

const STATUS_FAILED = -1.0;
const STATUS_PER_UNCONVERGED_FIT = 2.0;
