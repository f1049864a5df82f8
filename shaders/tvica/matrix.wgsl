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

// Shows two matrices to all threads, once they have finished with the last two.
fn publish(as_left: Cell, as_right: Cell) {
  workgroupBarrier();
  left[thread] = as_left;
  right[thread] = as_right;
  workgroupBarrier();
}

fn product(a: Cell, b: Cell) -> Cell {
  publish(a, b);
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
  publish(a, b);
  var sum = Cell();
  if (thread < CELLS) {
    for (var m = 0u; m < DIMENSION; m++) {
      sum += left_entry(m, lane) * right[m * BLOCKS + block];
    }
  }
  return sum;
}

fn transposed(a: Cell) -> Cell {
  publish(a, Cell());
  if (thread >= CELLS) {
    return Cell();
  }
  let j = own_columns();
  return Cell(left_entry(j.x, lane), left_entry(j.y, lane), left_entry(j.z, lane), left_entry(j.w, lane));
}

struct Summary {
  sums: vec4f,
  largest: vec4f,
}

// Over the cells of a matrix. Every thread adds in the same order, and so gets the same bits.
fn summarise(terms: vec4f, sizes: vec4f) -> Summary {
  publish(terms, sizes);
  var summary = Summary();
  for (var cell = 0u; cell < CELLS; cell++) {
    summary.sums += left[cell];
    summary.largest = max(summary.largest, right[cell]);
  }
  return summary;
}

fn largest_entry(a: Cell) -> f32 {
  let pairs = max(abs(a.xy), abs(a.zw));
  return max(pairs.x, pairs.y);
}
