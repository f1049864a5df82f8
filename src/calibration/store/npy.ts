const MAGIC = Buffer.from("\x93NUMPY\x01\x00", "latin1");
const ALIGNMENT = 64;

/** The header of a NumPy .npy file, format 1.0, for a row-major matrix of little-endian single-precision numbers. */
export function npyHeader(rows: number, columns: number): Buffer {
  const description = `{'descr': '<f4', 'fortran_order': False, 'shape': (${rows}, ${columns}), }`;
  const start = MAGIC.length + 2;
  const header = Buffer.alloc(ALIGNMENT * Math.ceil((start + description.length + 1) / ALIGNMENT), " ");
  MAGIC.copy(header);
  header.writeUInt16LE(header.length - start, MAGIC.length);
  header.write(description, start, "latin1");
  header.write("\n", header.length - 1);
  return header;
}
