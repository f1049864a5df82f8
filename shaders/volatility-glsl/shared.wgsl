// include common/random.wgsl
// include volatility/innovations.wgsl

var<private> CELLS: u32;
var<private> TAIL_CELLS: u32;
fn cell_mean(cell: u32) -> f32 { return 0.0; }
