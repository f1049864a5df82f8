// Philox4x32-10 and the maps from its words to variates. src/base/numeric/philox.ts and variates.ts mirror them.

// WGSL has no 64-bit product, so the high word is built from 16-bit halves.
fn multiply_high(a: u32, b: u32) -> u32 {
  let low = (a & 0xffffu) * (b & 0xffffu);
  let middle = (a >> 16u) * (b & 0xffffu) + (low >> 16u);
  let other = (a & 0xffffu) * (b >> 16u) + (middle & 0xffffu);
  return (a >> 16u) * (b >> 16u) + (middle >> 16u) + (other >> 16u);
}

fn philox(counter: vec4u, first_key: vec2u) -> vec4u {
  var c = counter;
  var key = first_key;
  for (var i = 0u; i < 10u; i++) {
    c = vec4u(
      multiply_high(0xcd9e8d57u, c.z) ^ c.y ^ key.x,
      0xcd9e8d57u * c.z,
      multiply_high(0xd2511f53u, c.x) ^ c.w ^ key.y,
      0xd2511f53u * c.x,
    );
    key += vec2u(0x9e3779b9u, 0xbb67ae85u);
  }
  return c;
}

fn random_words(replication: u32, position: u32, stream: u32) -> vec4u {
  return philox(vec4u(position, stream, replication, 0u), batch.key);
}

// Exact in single precision, and strictly inside (0, 1).
fn uniform_of(word: u32) -> f32 {
  return (f32(word >> 9u) + 0.5) / 8388608.0;
}

// The top bit is the sign and the rest a tail probability, which keeps both tails' resolution.
// The quantile is Wichura's rational approximation (AS 241), good to seven digits.
fn normal_of(word: u32) -> f32 {
  let tail = (f32(word & 0x7fffffffu) + 0.5) / 4294967296.0;
  var size: f32;
  if (tail >= 0.075) {
    let q = 0.5 - tail;
    let r = 0.180625 - q * q;
    size = q * (((59.10937472 * r + 159.29113202) * r + 50.434271938) * r + 3.3871327179)
      / (((67.1875636 * r + 78.757757664) * r + 17.895169469) * r + 1.0);
  } else {
    let r = sqrt(-log(tail)) - 1.6;
    size = (((0.17023821103 * r + 1.3067284816) * r + 2.756815390) * r + 1.4234372777)
      / ((0.12021132975 * r + 0.7370016425) * r + 1.0);
  }
  return select(size, -size, word >= 0x80000000u);
}
