// Philox4x32-10 and the maps from its words to variates, as in shaders/common/random.wgsl.

// GLSL ES 3.00 has no 64-bit product, so the high word is built from 16-bit halves.
uint multiply_high(uint a, uint b) {
  uint low = (a & 0xffffu) * (b & 0xffffu);
  uint middle = (a >> 16) * (b & 0xffffu) + (low >> 16);
  uint other = (a & 0xffffu) * (b >> 16) + (middle & 0xffffu);
  return (a >> 16) * (b >> 16) + (middle >> 16) + (other >> 16);
}

uvec4 philox(uvec4 c, uvec2 round_key) {
  for (int i = 0; i < 10; i++) {
    c = uvec4(
      multiply_high(0xcd9e8d57u, c.z) ^ c.y ^ round_key.x,
      0xcd9e8d57u * c.z,
      multiply_high(0xd2511f53u, c.x) ^ c.w ^ round_key.y,
      0xd2511f53u * c.x
    );
    round_key += uvec2(0x9e3779b9u, 0xbb67ae85u);
  }
  return c;
}

uvec4 random_words(int position, int stream) {
  return philox(uvec4(position, stream, replication, 0u), key);
}

float uniform_of(uint word) {
  return (float(word >> 9) + 0.5) / 8388608.0;
}

float normal_of(uint word) {
  float tail = (float(word & 0x7fffffffu) + 0.5) / 4294967296.0;
  float size;
  if (tail >= 0.075) {
    float q = 0.5 - tail;
    float r = 0.180625 - q * q;
    size = q * (((59.10937472 * r + 159.29113202) * r + 50.434271938) * r + 3.3871327179)
      / (((67.1875636 * r + 78.757757664) * r + 17.895169469) * r + 1.0);
  } else {
    float r = sqrt(-log(tail)) - 1.6;
    size = (((0.17023821103 * r + 1.3067284816) * r + 2.756815390) * r + 1.4234372777)
      / ((0.12021132975 * r + 0.7370016425) * r + 1.0);
  }
  return word >= 0x80000000u ? -size : size;
}
