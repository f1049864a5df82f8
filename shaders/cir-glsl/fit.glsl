// Newton's method on (c, shape/c), as in shaders/cir/fit.wgsl. src/models/cir/fit.ts explains the steps.

const float MIN_PHI = 1e-6;
const int MAX_EVALUATIONS = 40;
// Within these limits nothing overflows. A fit that needs more is left to the CPU.
const float MAX_PHI = 100.0;
const float MIN_C = 1e-6;
const float MAX_C = 1e11;
const float MIN_MEAN = 1e-9;
const float MAX_NOISE = 0.01;

struct Fit {
  // c, then the intercept.
  vec2 point;
  float value;
  bool trusted;
};

struct NewtonStep {
  vec2 point;
  float gain;
  bool concave;
};

float segment_mean() {
  return max(segment.before / segment.count, MIN_MEAN);
}

vec2 intercept_bounds() {
  float mean = segment_mean();
  float mean_after = max(mean + segment.rise / segment.count, 1e-3 * mean);
  return vec2(max(0.0, mean_after - MAX_PHI * mean), mean_after - MIN_PHI * mean);
}

vec2 within_box(vec2 point) {
  vec2 bounds = intercept_bounds();
  return clamp(point, vec2(MIN_C, bounds.x), vec2(MAX_C, bounds.y));
}

Law law_at(vec2 point) {
  float mean = segment_mean();
  float drift = segment.rise / segment.count;
  return Law(point.x, clamp((point.y - drift) / mean, -MAX_PHI, 1.0 - MIN_PHI), point.x * point.y, mean, drift);
}

vec2 first_guess() {
  float c = segment.count / max(2.0 * segment.root_rise_squared, 1e-20);
  float typical = segment.rise / segment.count + 4.0 * segment_mean() / (segment.count + 4.0);
  return vec2(c, min(max(typical, 0.5 / c), 0.5 * intercept_bounds().y));
}

NewtonStep newton_step(vec2 point, Likelihood local) {
  float c = point.x;
  vec2 bounds = intercept_bounds();
  float by_scale = local.first.y;
  float by_tilt = local.first.z;
  float mixed = clamp(local.second.y, -1e17, 1e17);
  float scale_curve = max(-local.second.x, 0.05 * segment.count);
  float explained = mixed * mixed / scale_curve;
  float remaining = -local.second.z - explained;
  float net_curve = abs(remaining) + 1e-5 * explained + 1e-25;
  float tilt_curve = net_curve + explained;

  vec2 room = c * (bounds - point.y);
  float tilt = clamp(by_tilt + mixed * by_scale / scale_curve, -1e12, 1e12) / net_curve;
  if (by_scale + mixed * clamp(tilt, room.x, room.y) > 0.9 * scale_curve) {
    tilt = clamp(by_tilt + mixed * 0.9, -1e12, 1e12) / tilt_curve;
  }
  tilt = clamp(tilt, room.x, room.y);
  float scale = clamp((by_scale + mixed * tilt) / scale_curve, -1e4, 0.9);
  float gain = scale * (by_scale + mixed * tilt - 0.5 * scale_curve * scale) + tilt * (by_tilt - 0.5 * tilt_curve * tilt);
  float intercept = point.y + tilt / c;
  if (tilt <= room.x || tilt >= room.y) {
    intercept = tilt <= room.x ? bounds.x : bounds.y;
  }
  if (gain > 0.2 && tilt > 0.0 && c * point.y < 1e-4) {
    intercept = max(intercept, 0.02 / c);
  }
  bool concave = remaining > 0.0 && -local.second.x >= scale_curve;
  return NewtonStep(within_box(vec2(c / (1.0 - scale), intercept)), gain, concave);
}

// Whether single precision, this kernel's box and its lowest bin all leave the fit as the CPU would find it.
bool is_trusted(vec2 point, float value) {
  float mean = segment_mean();
  Law law = law_at(point);
  float noise = 2e-7 * (abs(value) + abs(law.shape * segment.half_log_ratio));
  bool inside = point.x > MIN_C && point.x < MAX_C && law.pull > 2.0 - MAX_PHI;
  bool resolved = mean > MIN_MEAN && mean + law.drift > 1e-3 * mean && noise < MAX_NOISE;
  return inside && resolved && (bins[0].x < 2.5 || point.x * LOWEST_BIN_TOP < 2e-3);
}

Fit maximise(vec2 start, float tolerance) {
  vec2 point = within_box(start);
  Fit best = Fit(point, -1e37, false);
  float gain = 1e37;
  for (int done = 0; done < MAX_EVALUATIONS && !best.trusted; done++) {
    Likelihood local = likelihood_of(law_at(point));
    if (local.first.x > best.value) {
      NewtonStep next = newton_step(point, local);
      best = Fit(point, local.first.x, false);
      gain = next.gain;
      if (gain < tolerance && (next.concave || next.point.y == point.y)) {
        best = Fit(next.point, best.value + gain, true);
      }
      point = next.point;
    } else {
      gain *= 0.5;
      best.trusted = gain < 0.1 * tolerance;
      float sum = point.x + best.point.x;
      point = within_box(vec2(0.5 * sum, (point.x * point.y + best.point.x * best.point.y) / sum));
    }
  }
  best.trusted = best.trusted && is_trusted(best.point, best.value);
  return best;
}
