// Passes over the data. A thread takes every LANES-th observation and four of the components. It keeps its columns of
// W and of the sums in registers, so the usual loop over observations needs no barrier.

// Four columns of a matrix, in tiles of four rows.
alias Columns = array<mat4x4f, BLOCKS>;

var<workgroup> partial_tiles: array<Cell, 4u * THREADS>;
var<workgroup> partial_log_cosh: array<f32, THREADS>;
var<workgroup> branch_log_cosh: array<f32, THREAD_BRANCHES>;

fn own_weights(unmixing: Cell) -> Columns {
  publish(unmixing);
  var weights: Columns;
  for (var a = 0u; a < BLOCKS; a++) {
    let at = 4u * a * BLOCKS + block;
    weights[a] = mat4x4f(left[at], left[at + BLOCKS], left[at + 2u * BLOCKS], left[at + 3u * BLOCKS]);
  }
  return weights;
}

fn outer(rows: vec4f, columns: vec4f) -> mat4x4f {
  return mat4x4f(rows.x * columns, rows.y * columns, rows.z * columns, rows.w * columns);
}

// Where the lanes are many, all threads first add them up in fours, at the price of a barrier.
const FOLD = select(1u, 4u, LANES >= 16u && LANES % 4u == 0u);

// Adds up the lanes' sums, a tile at a time to spare workgroup memory.
fn gather(sums: Columns) -> Cell {
  var cell = Cell();
  for (var a = 0u; a < BLOCKS; a++) {
    if (a > 0u) {
      workgroupBarrier();
    }
    partial_tiles[thread] = sums[a][0];
    partial_tiles[THREADS + thread] = sums[a][1];
    partial_tiles[2u * THREADS + thread] = sums[a][2];
    partial_tiles[3u * THREADS + thread] = sums[a][3];
    workgroupBarrier();
    if (FOLD > 1u) {
      let at = (lane % 4u) * THREADS + (lane & ~3u) * BLOCKS + block;
      partial_tiles[at] += partial_tiles[at + BLOCKS] + (partial_tiles[at + 2u * BLOCKS] + partial_tiles[at + 3u * BLOCKS]);
      workgroupBarrier();
    }
    if (lane / 4u == a && thread < CELLS) {
      for (var other = 0u; other < LANES; other += FOLD) {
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

struct Evaluation {
  // Σ log cosh y
  log_cosh: f32,
  // Of the log-likelihood, in relative coordinates.
  gradient: Cell,
}

fn evaluate_on(unmixing: Cell, first: u32, end: u32) -> Evaluation {
  let weights = own_weights(unmixing);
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
  let moments = gather(sums);
  if (thread < THREAD_BRANCHES) {
    var branch = 0.0;
    for (var other = thread; other < THREADS; other += THREAD_BRANCHES) {
      branch += partial_log_cosh[other];
    }
    branch_log_cosh[thread] = branch;
  }
  // The sums are of x tanh y, and y = x W. The barriers in here also deliver the branches of the tree of log cosh.
  let gradient = f32(end - first) * identity() - 2.0 * cross_product(unmixing, moments);
  var total = 0.0;
  for (var branch = 0u; branch < THREAD_BRANCHES; branch++) {
    total += branch_log_cosh[branch];
  }
  return Evaluation(total, gradient);
}

// Σ y_i y_j, Σ |y|² y_i y_j, and Σ y_i² · 2 (1 − tanh² y_j), the curvature of −L along the move that adds i to j.
const SECOND_MOMENTS = 0u;
const FOURTH_MOMENTS = 1u;
const CURVATURE = 2u;

// These need all of an observation's components in every thread, at the price of a barrier for each round of lanes.
fn moments_on(kind: u32, unmixing: Cell, first: u32, end: u32) -> Cell {
  let weights = own_weights(unmixing);
  var sums: Columns;
  var exchange = 0u;
  for (var age = first; age < end; age += LANES) {
    var own = vec4f();
    if (age + lane < end) {
      let at = observation_index(row, age + lane);
      for (var a = 0u; a < BLOCKS; a++) {
        own += weights[a] * series[at + a];
      }
    }
    // Two places in turn, so that no thread writes where a slower one has yet to read.
    exchange = THREADS - exchange;
    partial_tiles[exchange + thread] = own;
    workgroupBarrier();
    var y: array<Cell, BLOCKS>;
    var norm = 0.0;
    for (var b = 0u; b < BLOCKS; b++) {
      y[b] = partial_tiles[exchange + lane * BLOCKS + b];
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
  workgroupBarrier();
  return select(Cell(), gather(sums), inside());
}
