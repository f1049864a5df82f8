// include common/random.wgsl
