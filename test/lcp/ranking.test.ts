import { expect, test } from "vitest";
import { Draws } from "../../src/lcp/draws.js";
import { fullLayout } from "../../src/lcp/layout.js";
import { RankCells } from "../../src/lcp/rank-cells.js";
import { Ranking } from "../../src/lcp/ranking.js";

const layout = fullLayout(2);
const scattered = (draw, k) => -Math.log(((draw + 1) * (k === 1 ? 0.6180339887 : 0.4142135624)) % 1);

function drawsOf(count, blockSize, statistic) {
  const width = layout.columns.length;
  const draws = new Draws(layout, blockSize);
  const rows = new Float32Array(count * width);
  draws.append(rows.map((_, at) => (at % width < 2 ? statistic(Math.floor(at / width), (at % width) + 1) : 0)));
  return draws;
}

const sortedBy = (draws, k) =>
  Array.from({ length: draws.count }, (_, draw) => draw).sort((a, b) => draws.statistic(b, k) - draws.statistic(a, k));

const CASES = [
  ["scattered values in large blocks", drawsOf(20_001, 10_000, scattered)],
  ["ties and zeros in small blocks", drawsOf(5003, 25, (draw, k) => Math.floor(4 * scattered(draw, k)))],
  [
    "first draws that are all the largest",
    drawsOf(9000, 1000, (draw, k) => (draw < 3000 ? 99 : 0) + scattered(draw, k)),
  ],
  ["a single draw", drawsOf(1, 25, scattered)],
];

test.each(CASES)("a ranking of %s is that of a plain sort", (_, draws) => {
  const rejectedAt = new Uint8Array(draws.count).map((_, draw) => Number(draw % 7 === 3));
  const expected = sortedBy(draws, 2).filter((draw) => !rejectedAt[draw]);
  const ranking = new Ranking(draws, 2, rejectedAt, expected.length, new Int32Array(draws.count), 10);
  expect(expected.map((_, rank) => ranking.drawAt(rank))).toEqual(expected);
});

test.each(CASES)("the cells of %s are those of a plain sort", (_, draws) => {
  const ranks = [...[1, 2, 3, 50, 51, 1000, 4000].filter((rank) => rank < draws.count), draws.count];
  const cells = new RankCells(draws, ranks);
  const orders = [];
  for (const k of [1, 2]) {
    orders.push(sortedBy(draws, k));
    expect(cells.addStep(k)).toEqual(ranks.map((rank) => draws.statistic(orders[k - 1][rank - 1], k)));
    const reached = ranks.map((rank) => new Set(orders.flatMap((order) => order.slice(0, rank))).size);
    expect([...cells.reached()]).toEqual(reached);
  }
});
