// include common/random.wgsl
// include cir/special.wgsl
// include cir/step.wgsl

var<private> GAMMA_RETRIES: u32;
var<private> JUMP_STREAM: u32;
var<private> NULL_SHAPE_ABOVE_HALF: u32;
var<private> POOL_SIZE: u32;
