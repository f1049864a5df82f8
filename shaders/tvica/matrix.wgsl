// A workgroup holds a matrix with one cell in each thread: that of row `lane` and block `block`. Threads past the last
// row hold zeros. All of a workgroup's threads must call these functions together.

const SLOTS = max(THREADS, 4u * BLOCKS * BLOCKS);

var<private> thread: u32;
var<private> lane: u32;
var<private> block: u32;
// The replication's row in the batch.
var<private> row: u32;

var<workgroup> left: array<Cell, SLOTS>;
var<workgroup> right: array<Cell, SLOTS>;
var<workgroup> summary: array<f32, 4>;

fn take_place(group: vec3u, index: u32) {
  thread = index;
  lane = index / BLOCKS;
  block = index % BLOCKS;
  row = group.x;
}

fn own_columns() -> vec4u {
  return 4u * block + vec4u(0u, 1u, 2u, 3u);
}

fn inside() -> vec4<bool> {
  return select(vec4u(DIMENSION), own_columns(), lane < DIMENSION) < vec4u(DIMENSION);
}

fn on_diagonal() -> vec4<bool> {
  return own_columns() == vec4u(lane);
}

fn identity() -> Cell {
  return select(Cell(), select(Cell(), Cell(1.0), on_diagonal()), inside());
}

fn left_entry(i: u32, j: u32) -> f32 {
  return left[i * BLOCKS + j / 4u][j % 4u];
}

// Shows a matrix to all threads as `left`, once they have finished with `left` and `right`.
fn publish(a: Cell) {
  workgroupBarrier();
  left[thread] = a;
  workgroupBarrier();
}

fn publish_both(a: Cell, b: Cell) {
  workgroupBarrier();
  left[thread] = a;
  right[thread] = b;
  workgroupBarrier();
}

fn product(a: Cell, b: Cell) -> Cell {
  publish_both(a, b);
  var sum = Cell();
  if (thread < CELLS) {
    for (var m = 0u; m < DIMENSION; m++) {
      sum += left_entry(lane, m) * right[m * BLOCKS + block];
    }
  }
  return sum;
}

// aᵀ b
fn cross_product(a: Cell, b: Cell) -> Cell {
  publish_both(a, b);
  var sum = Cell();
  if (thread < CELLS) {
    for (var m = 0u; m < DIMENSION; m++) {
      sum += left_entry(m, lane) * right[m * BLOCKS + block];
    }
  }
  return sum;
}

fn transposed(a: Cell) -> Cell {
  publish(a);
  if (thread >= CELLS) {
    return Cell();
  }
  let j = own_columns();
  return Cell(left_entry(j.x, lane), left_entry(j.y, lane), left_entry(j.z, lane), left_entry(j.w, lane));
}

// Reduces four terms over the cells of a matrix: the first `sums` of them to their sum, the rest to their maximum.
fn summarise(terms: vec4f, sums: u32) -> vec4f {
  publish(terms);
  if (thread < 4u) {
    var result = 0.0;
    for (var cell = 0u; cell < CELLS; cell++) {
      let term = left[cell][thread];
      result = select(max(result, term), result + term, thread < sums);
    }
    summary[thread] = result;
  }
  workgroupBarrier();
  return vec4f(summary[0], summary[1], summary[2], summary[3]);
}

fn largest_entry(a: Cell) -> f32 {
  let pairs = max(abs(a.xy), abs(a.zw));
  return max(pairs.x, pairs.y);
}
