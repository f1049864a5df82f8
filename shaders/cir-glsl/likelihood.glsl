// A segment's log-likelihood, as in shaders/cir/likelihood.wgsl. src/models/cir/likelihood.ts explains the terms.

const float DEBYE_FROM = 12.0;

// The mean step is `drift` at the rate `centre`. Both follow from the rest, but only through terms that cancel.
struct Law {
  float c;
  float pull;
  float shape;
  float centre;
  float drift;
};

struct Likelihood {
  // The value, then its slopes by scale and by tilt.
  vec3 first;
  // By scale twice, by scale and tilt, by tilt twice.
  vec3 second;
};

// Below, v = c·x and y = x/centre for the node x. The gap is v − u − q.
Likelihood by_debye(Law law, float v, float log_v, float y_less_one, float h, float gap) {
  float u = (1.0 - law.pull) * v;
  float q = law.shape - 1.0;
  float t = 1.0 / h;
  float e = 2.0 * gap / (2.0 * u + q + h);
  float shortfall;
  if (abs(e) < 0.25) {
    shortfall = log1p_remainder(e);
  } else if (e > -0.5) {
    shortfall = e - log(1.0 + e);
  } else {
    shortfall = e - log_v + log(0.5 * (h + q));
  }
  float leading = -u * e * e - q * shortfall;
  float p = q * t;
  float w = p * p;
  float first = t * (0.125 - w * (5.0 / 24.0));
  float second = t * t * (0.0625 + w * (0.3125 * w - 0.375));
  float third = 25.0 / 384.0 + w * (-531.0 / 640.0 + w * (221.0 / 128.0 - w * (1105.0 / 1152.0)));
  float fourth = 13.0 / 128.0 + w * (-71.0 / 32.0 + w * (531.0 / 64.0 + w * (w * (565.0 / 128.0) - 339.0 / 32.0)));
  float higher = t * t * t * (third + t * fourth);

  float h_scale = 1.0 + p * t;
  float h_tilt = (q - 2.0 * v * (1.0 + y_less_one)) * t * t;
  float by_w = t * (t * (0.625 * w - 0.375) - 5.0 / 24.0);
  float by_log_h = -0.5 - first - 2.0 * second - 3.0 * higher - 2.0 * w * by_w;
  float by_q = 2.0 * p * t * by_w;
  float curve = 0.5 + 2.0 * first;
  float lever = -y_less_one - (1.0 + y_less_one) * e;
  return Likelihood(
    vec3(
      leading + 0.5 * log(law.c * t * law.c) - HALF_LOG_TWO_PI + first + second + higher,
      leading + e - shortfall + by_log_h * h_scale + by_q * law.shape,
      -y_less_one * e - shortfall + by_log_h * h_tilt + by_q
    ),
    vec3(
      curve * h_scale * h_scale - t - 0.5 * t * t * (1.0 - w),
      curve * h_scale * h_tilt - t * lever - 0.5 * t * (t - p * h_tilt),
      (curve + 0.5) * h_tilt * h_tilt - t * lever * lever - 0.5 * t * t
    )
  );
}

// Leaves out log c − log Γ(shape + 1), which is the same for every node.
Likelihood by_series(Law law, float v, float log_v, float y) {
  float shape = law.shape;
  float u = (1.0 - law.pull) * v;
  float product = u * v;
  // Sums of the terms times 1, j and j(j − 1); and times the factors that derivatives by shape bring.
  vec3 plain = vec3(0.0);
  vec3 harmonic_sums = vec3(0.0);
  vec2 harmonic = vec2(0.0);
  float term = 1.0;
  for (int index = 2; index < 32 && term > 1e-7 * plain.x; index++) {
    float j = float(index);
    float inverse = 1.0 / (shape + j - 1.0);
    term *= inverse / j;
    harmonic += vec2(inverse, inverse * inverse);
    plain += term * vec3(1.0, j, j * (j - 1.0));
    harmonic_sums += term * vec3(harmonic.x, j * harmonic.x, harmonic.x * harmonic.x + harmonic.y);
    term *= product;
  }
  float series = shape + product * (1.0 + product * plain.x);
  float floored = max(series, 1e-10);
  float log_series = series > 1e-10 ? log(floored) : log(1.0 - law.pull) + 2.0 * log_v;
  float by_p = 1.0 + product * plain.y;
  float by_shape = 1.0 - product * product * harmonic_sums.x;
  float by_p_shape = -product * harmonic_sums.y;
  float by_shape_shape = product * product * harmonic_sums.z;
  float p_scale = 2.0 * product;
  float p_tilt = -y * v;
  float scale = (p_scale * by_p + shape * by_shape) / floored;
  float tilt = (p_tilt * by_p + by_shape) / floored;
  vec3 second = vec3(
    p_scale * (p_scale * plain.z + 2.0 * shape * by_p_shape + by_p) + shape * shape * by_shape_shape,
    p_tilt * (p_scale * plain.z + shape * by_p_shape + by_p) + p_scale * by_p_shape + shape * by_shape_shape,
    p_tilt * (p_tilt * plain.z + 2.0 * by_p_shape) + by_shape_shape
  );
  return Likelihood(
    vec3((shape - 1.0) * log_v - u - v + log_series, shape * log_v + shape - 1.0 - u - v + scale, y + log_v + tilt),
    second / floored + vec3(shape + 1.0 - scale * scale, 1.0 - scale * tilt, -tilt * tilt)
  );
}

// The slopes and curvatures hold only for a law centred on the segment's mean rate.
Likelihood likelihood_of(Law law) {
  float log_c = log(law.c);
  float log_centre = log(law.centre);
  float q = law.shape - 1.0;
  float linear = law.shape * segment.half_log_ratio
    - 0.5 * law.c * ((2.0 - law.pull) * segment.root_rise_squared + law.pull * segment.rise);
  Likelihood total = Likelihood(
    vec3(
      linear - segment.half_log_ratio,
      segment.count + linear,
      0.5 * (segment.root_rise_squared - segment.rise) / law.centre + segment.half_log_ratio
    ),
    vec3(-segment.count, 0.0, 0.0)
  );
  float series_weight = 0.0;
  for (int bin = segment.lowest_bin; bin <= segment.highest_bin; bin++) {
    vec4 nodes = nodes_of(bins[bin]);
    for (int side = 0; side < 2; side++) {
      float weight = side == 1 ? nodes.y : nodes.x;
      if (weight <= 0.0) {
        break;
      }
      float log_y = (side == 1 ? nodes.w : nodes.z) + (centre_of(bin) - log_centre);
      float y = exp(max(log_y, -60.0));
      float y_less_one = abs(log_y) < 0.25 ? expm1(clamp(log_y, -0.25, 0.25)) : y - 1.0;
      float v = law.c * law.centre * y;
      float log_v = log_c + log_centre + log_y;
      float h = sqrt(q * q + 4.0 * (1.0 - law.pull) * v * v + 1e-30);
      Likelihood node;
      if (h >= DEBYE_FROM) {
        node = by_debye(law, v, log_v, y_less_one, h, law.c * (law.pull * law.centre * y_less_one - law.drift) + 1.0);
      } else {
        node = by_series(law, v, log_v, y);
        series_weight += weight;
      }
      total.first += weight * node.first;
      total.second += weight * node.second;
    }
  }
  if (series_weight > 0.0) {
    vec3 gamma = log_gamma(law.shape + 1.0);
    total.first -= series_weight * vec3(gamma.x - log_c, law.shape * gamma.y, gamma.y);
    total.second -= series_weight * gamma.z * vec3(law.shape * law.shape, law.shape, 1.0);
  }
  return total;
}
