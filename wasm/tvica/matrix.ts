// Row-major matrices of T (f32 or f64), whose rows are padded with zeros to whole vectors.

export let dimension: usize = 0;
export let rowBytes: usize = 0;
/** Of a square matrix. */
export let matrixBytes: usize = 0;
let nextFree: usize = 0;

/** Forgets every allocation. */
export function setShape(size: usize, numberBytes: usize): void {
  dimension = size;
  rowBytes = (size * numberBytes + 15) & ~15;
  matrixBytes = size * rowBytes;
  nextFree = (__heap_base + 63) & ~63;
}

export function allocateVectors(count: usize): usize {
  const start = nextFree;
  nextFree += 16 * count;
  const missingPages = i32(nextFree >> 16) + 1 - memory.size();
  if (missingPages > 0 && memory.grow(missingPages) < 0) unreachable();
  memory.fill(start, 0, nextFree - start);
  return start;
}

/** Zeroed rows, and a spare one because `multiply` works on two at a time. */
export function allocate(rows: usize): usize {
  return allocateVectors(((rows + 1) * rowBytes) >> 4);
}

export function entry<T>(matrix: usize, row: usize, column: usize): usize {
  return matrix + row * rowBytes + column * sizeof<T>();
}

export function sumOfLanes<T>(lanes: v128): f64 {
  if (sizeof<T>() === 8) return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
  const pairs = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

export function dot<T>(a: usize, b: usize): f64 {
  const bytes = matrixBytes;
  let even = i32x4.splat(0);
  let odd = even;
  let at: usize = 0;
  for (; at + 16 < bytes; at += 32) {
    even = v128.add<T>(even, v128.mul<T>(v128.load(a + at), v128.load(b + at)));
    odd = v128.add<T>(odd, v128.mul<T>(v128.load(a + at, 16), v128.load(b + at, 16)));
  }
  if (at < bytes) even = v128.add<T>(even, v128.mul<T>(v128.load(a + at), v128.load(b + at)));
  return inline.always(sumOfLanes<T>(v128.add<T>(even, odd)));
}

/** out = base + factor · other */
export function combine<T>(out: usize, base: usize, factor: f64, other: usize): void {
  const factors = v128.splat<T>(factor as T);
  for (let at: usize = 0, bytes = matrixBytes; at < bytes; at += 16) {
    v128.store(out + at, v128.add<T>(v128.load(base + at), v128.mul<T>(factors, v128.load(other + at))));
  }
}

/** Quicker than memory.copy, which calls out of WebAssembly. */
export function copy(out: usize, matrix: usize): void {
  for (let at: usize = 0, bytes = matrixBytes; at < bytes; at += 16) v128.store(out + at, v128.load(matrix + at));
}

export function clear(matrix: usize): void {
  for (let at: usize = 0, bytes = matrixBytes; at < bytes; at += 16) v128.store(matrix + at, i32x4.splat(0));
}

export function largestEntry<T>(matrix: usize): f64 {
  let largest = i32x4.splat(0);
  for (let at: usize = 0, bytes = matrixBytes; at < bytes; at += 16) {
    largest = v128.pmax<T>(largest, v128.abs<T>(v128.load(matrix + at)));
  }
  largest = v128.pmax<T>(largest, v128.shuffle<f64>(largest, largest, 1, 0));
  return max<f64>(v128.extract_lane<T>(largest, 0) as f64, v128.extract_lane<T>(largest, 1) as f64);
}

// Two rows by up to three vectors stay in registers. Inlined with a constant `vectors`, the branches vanish.
function tile<T>(vectors: i32, out: usize, a: usize, aRow: usize, aStep: usize, b: usize, bEnd: usize): void {
  const bStep = rowBytes;
  let upper0 = i32x4.splat(0);
  let upper1 = upper0;
  let upper2 = upper0;
  let lower0 = upper0;
  let lower1 = upper0;
  let lower2 = upper0;
  let left = a;
  let right = b;
  do {
    const upper = v128.load_splat<T>(left);
    const lower = v128.load_splat<T>(left + aRow);
    const first = v128.load(right);
    upper0 = v128.add<T>(upper0, v128.mul<T>(upper, first));
    lower0 = v128.add<T>(lower0, v128.mul<T>(lower, first));
    if (vectors > 1) {
      const second = v128.load(right, 16);
      upper1 = v128.add<T>(upper1, v128.mul<T>(upper, second));
      lower1 = v128.add<T>(lower1, v128.mul<T>(lower, second));
    }
    if (vectors > 2) {
      const third = v128.load(right, 32);
      upper2 = v128.add<T>(upper2, v128.mul<T>(upper, third));
      lower2 = v128.add<T>(lower2, v128.mul<T>(lower, third));
    }
    left += aStep;
    right += bStep;
  } while (right < bEnd);
  v128.store(out, upper0);
  v128.store(out + bStep, lower0);
  if (vectors > 1) {
    v128.store(out, upper1, 16);
    v128.store(out + bStep, lower1, 16);
  }
  if (vectors > 2) {
    v128.store(out, upper2, 32);
    v128.store(out + bStep, lower2, 32);
  }
}

function product<T>(out: usize, rows: usize, a: usize, aRow: usize, aStep: usize, b: usize, depth: usize): void {
  const width = rowBytes;
  const bEnd = b + depth * width;
  for (let column: usize = 0; column < width; column += 48) {
    const left = width - column;
    for (let row: usize = 0; row < rows; row += 2) {
      const corner = out + row * width + column;
      if (left >= 48) inline.always(tile<T>(3, corner, a + row * aRow, aRow, aStep, b + column, bEnd));
      else if (left === 32) inline.always(tile<T>(2, corner, a + row * aRow, aRow, aStep, b + column, bEnd));
      else inline.always(tile<T>(1, corner, a + row * aRow, aRow, aStep, b + column, bEnd));
    }
  }
}

/** out = a · square, where a has `rows` rows. */
export function multiply<T>(out: usize, a: usize, rows: usize, square: usize): void {
  product<T>(out, rows, a, rowBytes, sizeof<T>(), square, dimension);
}

/** out = aᵀ · b, where both have `rows` rows. */
export function crossProduct<T>(out: usize, a: usize, b: usize, rows: usize): void {
  product<T>(out, dimension, a, sizeof<T>(), rowBytes, b, rows);
}
