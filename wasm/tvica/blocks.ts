// The two products that take most of the time. A vector holds neighbouring observations of one series, so no lane idles
// at any dimension. A block is a vector for each component, and blocks follow each other in memory.
// Tiles of two rows by up to four vectors stay in registers; inlined with a constant `width`, their branches vanish.
// With an odd dimension, the last two rows overlap the two before.
import { addProduct, dimension, rowBytes } from "./matrix";

function projectTile<T>(width: i32, out: usize, columns: usize, columnBytes: usize, unmixing: usize): void {
  const step = rowBytes;
  const count = dimension;
  const blockBytes = 16 * count;
  const depth = count * step;
  for (let row: usize = 0; row < count; row += 2) {
    if (row + 1 === count) row--;
    let weights = unmixing + row * sizeof<T>();
    let from = columns;
    const end = weights + depth;
    let upper = v128.load_splat<T>(weights);
    let lower = v128.load_splat<T>(weights, sizeof<T>());
    let upper0 = v128.mul<T>(upper, v128.load(from));
    let lower0 = v128.mul<T>(lower, v128.load(from));
    let upper1 = width > 1 ? v128.mul<T>(upper, v128.load(from, 16)) : upper;
    let lower1 = width > 1 ? v128.mul<T>(lower, v128.load(from, 16)) : lower;
    let upper2 = width > 2 ? v128.mul<T>(upper, v128.load(from, 32)) : upper;
    let lower2 = width > 2 ? v128.mul<T>(lower, v128.load(from, 32)) : lower;
    let upper3 = width > 3 ? v128.mul<T>(upper, v128.load(from, 48)) : upper;
    let lower3 = width > 3 ? v128.mul<T>(lower, v128.load(from, 48)) : lower;
    weights += step;
    do {
      from += columnBytes;
      upper = v128.load_splat<T>(weights);
      lower = v128.load_splat<T>(weights, sizeof<T>());
      let x = v128.load(from);
      upper0 = addProduct<T>(upper0, upper, x);
      lower0 = addProduct<T>(lower0, lower, x);
      if (width > 1) {
        x = v128.load(from, 16);
        upper1 = addProduct<T>(upper1, upper, x);
        lower1 = addProduct<T>(lower1, lower, x);
      }
      if (width > 2) {
        x = v128.load(from, 32);
        upper2 = addProduct<T>(upper2, upper, x);
        lower2 = addProduct<T>(lower2, lower, x);
      }
      if (width > 3) {
        x = v128.load(from, 48);
        upper3 = addProduct<T>(upper3, upper, x);
        lower3 = addProduct<T>(lower3, lower, x);
      }
      weights += step;
    } while (weights < end);
    const to = out + 16 * row;
    storePair(to, upper0, lower0);
    if (width > 1) storePair(to + blockBytes, upper1, lower1);
    if (width > 2) storePair(to + 2 * blockBytes, upper2, lower2);
    if (width > 3) storePair(to + 3 * blockBytes, upper3, lower3);
  }
}

function storePair(to: usize, one: v128, other: v128): void {
  v128.store(to, one);
  v128.store(to, other, 16);
}

/** Writes `blocks` blocks of y = x W, where x starts at `columns` and its series are `columnBytes` apart. */
export function project<T>(out: usize, columns: usize, columnBytes: usize, unmixing: usize, blocks: usize): void {
  for (let done: usize = 0; done < blocks; done += 4) {
    const to = out + 16 * done * dimension;
    const from = columns + 16 * done;
    const left = blocks - done;
    if (left > 3) inline.always(projectTile<T>(4, to, from, columnBytes, unmixing));
    else if (left === 3) inline.always(projectTile<T>(3, to, from, columnBytes, unmixing));
    else if (left === 2) inline.always(projectTile<T>(2, to, from, columnBytes, unmixing));
    else inline.always(projectTile<T>(1, to, from, columnBytes, unmixing));
  }
}

/** The sums of neighbouring lanes: those of `a`, and then those of `b`. */
function pairSums<T>(a: v128, b: v128): v128 {
  if (sizeof<T>() === 8) return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
  return f32x4.add(v128.shuffle<f32>(a, b, 0, 2, 4, 6), v128.shuffle<f32>(a, b, 1, 3, 5, 7));
}

/** Stores the sum of each vector's lanes. Those past `width` are zero, and fall on padding or are written again. */
function storeSums<T>(width: i32, to: usize, a: v128, b: v128, c: v128, d: v128): void {
  const low = inline.always(pairSums<T>(a, b));
  const high = width > 2 ? inline.always(pairSums<T>(c, d)) : c;
  v128.store(to, sizeof<T>() === 8 ? low : inline.always(pairSums<T>(low, high)));
  if (sizeof<T>() === 8 && width === 4) v128.store(to, high, 16);
  if (sizeof<T>() === 8 && width === 3) v128.store64_lane(to, high, 0, 16);
}

function crossTile<T>(width: i32, out: usize, a: usize, b: usize, bytes: usize): void {
  const count = dimension;
  const blockBytes = 16 * count;
  const end = b + bytes;
  for (let row: usize = 0; row < count; row += 2) {
    if (row + 1 === count) row--;
    let upper0 = i32x4.splat(0);
    let upper1 = upper0;
    let upper2 = upper0;
    let upper3 = upper0;
    let lower0 = upper0;
    let lower1 = upper0;
    let lower2 = upper0;
    let lower3 = upper0;
    let left = a + 16 * row;
    let right = b;
    do {
      const upper = v128.load(left);
      const lower = v128.load(left, 16);
      let x = v128.load(right);
      upper0 = addProduct<T>(upper0, upper, x);
      lower0 = addProduct<T>(lower0, lower, x);
      x = v128.load(right, 16);
      upper1 = addProduct<T>(upper1, upper, x);
      lower1 = addProduct<T>(lower1, lower, x);
      if (width > 2) {
        x = v128.load(right, 32);
        upper2 = addProduct<T>(upper2, upper, x);
        lower2 = addProduct<T>(lower2, lower, x);
      }
      if (width > 3) {
        x = v128.load(right, 48);
        upper3 = addProduct<T>(upper3, upper, x);
        lower3 = addProduct<T>(lower3, lower, x);
      }
      left += blockBytes;
      right += blockBytes;
    } while (right < end);
    const to = out + row * rowBytes;
    inline.always(storeSums<T>(width, to, upper0, upper1, upper2, upper3));
    inline.always(storeSums<T>(width, to + rowBytes, lower0, lower1, lower2, lower3));
  }
}

/** out[i][j] = Σ a_i b_j over the observations in `bytes` of blocks. */
export function crossProduct<T>(out: usize, a: usize, b: usize, bytes: usize): void {
  for (let column: usize = 0; column < dimension; ) {
    const left = dimension - column;
    const to = out + column * sizeof<T>();
    const from = b + 16 * column;
    // Two tiles of three are quicker than four and two, and none is left with one.
    const width: usize = left === 2 ? 2 : left === 4 || left > 6 ? 4 : 3;
    if (width === 4) inline.always(crossTile<T>(4, to, a, from, bytes));
    else if (width === 3) inline.always(crossTile<T>(3, to, a, from, bytes));
    else inline.always(crossTile<T>(2, to, a, from, bytes));
    column += width;
  }
}
