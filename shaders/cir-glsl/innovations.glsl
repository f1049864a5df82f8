// An entry is one step's innovation. To fit a texel, its gamma variate is one number: itself, or its logarithm if tiny.

vec4 texel(int position) {
  Innovation drawn = innovation_of(replication, uint(position));
  float gamma = gamma_of(drawn);
  return vec4(drawn.normal, gamma < 1e-20 ? log_of_gamma(drawn) : gamma, drawn.jump);
}
