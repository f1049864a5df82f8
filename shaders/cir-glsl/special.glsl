// Functions whose built-in forms are missing, or lose their digits near zero, as in shaders/cir/special.wgsl.

const float HALF_LOG_TWO_PI = 0.9189385332;

// e − log(1 + e), for e from −1/4 to 1/3.
float log1p_remainder(float e) {
  float s = e / (2.0 + e);
  float t = s * s;
  return s * (e - 2.0 * t * (1.0 / 3.0 + t * (0.2 + t * (1.0 / 7.0 + t / 9.0))));
}

// exp(t) − 1, for |t| up to 1/4.
float expm1(float t) {
  return t * (1.0 + t * (0.5 + t * (1.0 / 6.0 + t * (1.0 / 24.0 + t * (1.0 / 120.0 + t * (1.0 / 720.0 + t / 5040.0))))));
}

// log Γ(x) and its first two derivatives, for x from 1 to about 100: Stirling's series at x + 3, brought back down.
vec3 log_gamma(float x) {
  vec3 below = x + vec3(0.0, 1.0, 2.0);
  vec3 inverses = 1.0 / below;
  float y = x + 3.0;
  float log_y = log(y);
  float s = 1.0 / y;
  float t = s * s;
  return vec3(
    (y - 0.5) * log_y - y + HALF_LOG_TWO_PI + s * (1.0 / 12.0 - t * (1.0 / 360.0 - t / 1260.0))
      - log(below.x * below.y * below.z),
    log_y - 0.5 * s - t * (1.0 / 12.0 - t * (1.0 / 120.0 - t / 252.0)) - dot(inverses, vec3(1.0)),
    s * (1.0 + 0.5 * s + t * (1.0 / 6.0 - t * (1.0 / 30.0 - t / 42.0))) + dot(inverses, inverses)
  );
}
