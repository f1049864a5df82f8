// Follows every dispatch. The host folds the same serial numbers, so it can tell if the device skipped any of them.

struct Submit {
  // As in `Batch`.
  batch: vec4u,
  budget: u32,
  serial: u32,
}

struct Header {
  pending: u32,
  stamp: u32,
}

@group(0) @binding(0) var<uniform> submit: Submit;
@group(0) @binding(2) var<storage, read_write> header: Header;

@compute @workgroup_size(1)
fn stamp() {
  header.stamp = header.stamp * STAMP_FACTOR + submit.serial;
}
