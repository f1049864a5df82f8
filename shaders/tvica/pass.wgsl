// Passes over the data. A thread takes every LANES-th observation and four of the components. It keeps its columns of
// W and of the sums in registers, so the loop over observations needs no barrier.

// Four columns of a matrix, in tiles of four rows.
alias Columns = array<mat4x4f, BLOCKS>;

var<workgroup> partial_tiles: array<Cell, 4u * THREADS>;
var<workgroup> partial_log_cosh: array<f32, THREADS>;

fn left_tile(a: u32, b: u32) -> mat4x4f {
  let at = 4u * a * BLOCKS + b;
  return mat4x4f(left[at], left[at + BLOCKS], left[at + 2u * BLOCKS], left[at + 3u * BLOCKS]);
}

fn outer(rows: vec4f, columns: vec4f) -> mat4x4f {
  return mat4x4f(rows.x * columns, rows.y * columns, rows.z * columns, rows.w * columns);
}

// Adds up the lanes' sums, a tile at a time to spare workgroup memory.
fn gather(sums: ptr<function, Columns>) -> Cell {
  var cell = Cell();
  for (var a = 0u; a < BLOCKS; a++) {
    if (a > 0u) {
      workgroupBarrier();
    }
    for (var i = 0u; i < 4u; i++) {
      partial_tiles[i * THREADS + thread] = (*sums)[a][i];
    }
    workgroupBarrier();
    if (lane / 4u == a) {
      for (var other = 0u; other < LANES; other++) {
        cell += partial_tiles[(lane % 4u) * THREADS + other * BLOCKS + block];
      }
    }
  }
  return cell;
}

// exp(−2|y|), from which tanh and log cosh follow without overflow.
fn decay(y: vec4f) -> vec4f {
  return exp(-2.0 * min(abs(y), vec4f(20.0)));
}

struct Slope {
  // Σ log cosh y
  log_cosh: f32,
  // Of the log-likelihood, in relative coordinates.
  gradient: Cell,
}

fn slope_on(unmixing: Cell, first: u32, end: u32) -> Slope {
  publish(unmixing, Cell());
  var weights: Columns;
  for (var a = 0u; a < BLOCKS; a++) {
    weights[a] = left_tile(a, block);
  }
  var sums: Columns;
  var log_cosh = 0.0;
  for (var age = first + lane; age < end; age += LANES) {
    let at = observation_index(row, age);
    var x: array<Cell, BLOCKS>;
    var y = vec4f();
    for (var a = 0u; a < BLOCKS; a++) {
      x[a] = series[at + a];
      y += weights[a] * x[a];
    }
    let small = decay(y);
    let factors = 0.5 + 0.5 * small;
    log_cosh += dot(abs(y), vec4f(1.0)) + log(factors.x * factors.y * factors.z * factors.w);
    let tanhs = sign(y) * (1.0 - factors) / factors;
    for (var a = 0u; a < BLOCKS; a++) {
      sums[a] += outer(x[a], tanhs);
    }
  }
  partial_log_cosh[thread] = log_cosh;
  let moments = gather(&sums);
  var total = 0.0;
  for (var other = 0u; other < THREADS; other++) {
    total += partial_log_cosh[other];
  }
  return Slope(total, f32(end - first) * identity() - 2.0 * cross_product(unmixing, moments));
}

// Σ y_i y_j, Σ |y|² y_i y_j, and Σ y_i² · 2 (1 − tanh² y_j), the curvature of −L along the move that adds i to j.
const SECOND_MOMENTS = 0u;
const FOURTH_MOMENTS = 1u;
const CURVATURE = 2u;

// These need all the components in every thread, which is why the common pass above does without them.
fn moments_on(kind: u32, unmixing: Cell, first: u32, end: u32) -> Cell {
  publish(unmixing, Cell());
  var sums: Columns;
  for (var age = first + lane; age < end; age += LANES) {
    let at = observation_index(row, age);
    var y = array<Cell, BLOCKS>();
    for (var a = 0u; a < BLOCKS; a++) {
      let x = series[at + a];
      for (var b = 0u; b < BLOCKS; b++) {
        y[b] += left_tile(a, b) * x;
      }
    }
    var own = vec4f();
    var norm = 0.0;
    for (var b = 0u; b < BLOCKS; b++) {
      own = select(own, y[b], b == block);
      norm += dot(y[b], y[b]);
    }
    if (kind == FOURTH_MOMENTS) {
      own *= norm;
    } else if (kind == CURVATURE) {
      let small = decay(own);
      own = 8.0 * small / ((1.0 + small) * (1.0 + small));
    }
    for (var a = 0u; a < BLOCKS; a++) {
      sums[a] += outer(select(y[a], y[a] * y[a], kind == CURVATURE), own);
    }
  }
  return select(Cell(), gather(&sums), inside());
}
