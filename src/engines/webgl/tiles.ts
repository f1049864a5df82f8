// A GPU shades small squares of fragments in lockstep. So a tile of 8 × 8 texels holds one entry of 64 replications,
// which is like work, and it fills 2 × 2 at a time. Tiles follow each other entry by entry, then group by group.
import type { GlPass, GlProgram } from "../../models/gl-program.js";
import type { Range } from "../backend.js";

const TILE_SIDE = 8;
export const TILE_ROWS = TILE_SIDE ** 2;
/** The least MAX_TEXTURE_SIZE that WebGL2 allows. */
const TEXTURE_SIDE = 2048;
export const TILES_ACROSS = TEXTURE_SIDE / TILE_SIDE;
const TEXEL_BYTES = 16;
/** For the textures of all passes together. */
const BATCH_BYTES = 128 * 2 ** 20;
const MAX_GROUPS = 2048;

export type Extent = [width: number, height: number];

/** After its entries, a pass stamps each row with its replication, so a dropped draw call shows. */
export function texelsOf({ entries }: Pick<GlPass, "entries">): number {
  return entries + 1;
}

/** The corner of a texture that `count` replications take up. */
export function extentOf(count: number, entries: number): Extent {
  const tiles = Math.ceil(count / TILE_ROWS) * entries;
  return [TILE_SIDE * Math.min(tiles, TILES_ACROSS), TILE_SIDE * Math.ceil(tiles / TILES_ACROSS)];
}

export function largestBatchOf(program: GlProgram): number {
  const entries = program.map(texelsOf);
  const groupBytes = entries.reduce((sum, count) => sum + count) * TILE_ROWS * TEXEL_BYTES;
  const groups = Math.min(MAX_GROUPS, TILES_ACROSS ** 2 / Math.max(...entries), BATCH_BYTES / groupBytes);
  return TILE_ROWS * Math.max(1, Math.floor(groups));
}

/** Rows of `width` numbers, from the texels in the extent of a pass. Undefined if a row has another's stamp. */
export function rowsFromTexels(texels: Float32Array, { first, count }: Range, width: number): Float32Array | undefined {
  const entries = texelsOf({ entries: Math.ceil(width / 4) });
  const [across] = extentOf(count, entries);
  const rows = new Float32Array(count * width);
  const placeOf = (tile: number, x: number, y: number) =>
    4 * ((TILE_SIDE * Math.floor(tile / TILES_ACROSS) + y) * across + TILE_SIDE * (tile % TILES_ACROSS) + x);
  for (let row = 0; row < count; row++) {
    const x = (row & 1) | ((row >> 1) & 6);
    const y = ((row >> 1) & 1) | ((row >> 3) & 6);
    let tile = (row >> 6) * entries;
    for (let column = 0; column < width; tile++) {
      const at = placeOf(tile, x, y);
      for (let part = 0; part < 4 && column < width; part++) rows[row * width + column++] = texels[at + part];
    }
    const at = placeOf(tile, x, y);
    if (texels[at + 2] !== 1 || texels[at] * 2 ** 16 + texels[at + 1] !== first + row) return undefined;
  }
  return rows;
}
