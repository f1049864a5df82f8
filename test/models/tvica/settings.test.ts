import { expect, test } from "vitest";
import { InputError } from "../../../src/base/errors.js";
import { tvica } from "../../../src/models/tvica/index.js";
import { tvicaSettings } from "../../support/hypothesis.js";

test("the defaults are the paper's", () => {
  const lengths = [200, 250, 313, 391, 488, 610];
  expect(tvicaSettings({})).toEqual({
    name: "tvica",
    dimension: 10,
    nig: [[1.5, 0]],
    mixing: null,
    margin: 25,
    lengths,
  });
});

test("the dimension follows from the mixing matrix or the shapes, and the margin from the dimension", () => {
  expect(
    tvicaSettings({
      mixing: [
        [1, 2],
        [3, 4],
      ],
    }).dimension,
  ).toBe(2);
  expect(
    tvicaSettings({
      nig: [
        [1, 0],
        [2, 1],
        [3, 0],
      ],
    }).dimension,
  ).toBe(3);
  expect(tvicaSettings({ dimension: 21 }).margin).toBe(53);
});

test.for([
  {},
  { nig: [2, -1], m0: 50, steps: 2 },
  {
    nig: [
      [1, 0],
      [2, 1],
    ],
    mixing: [
      [1e-9, 2e-9],
      [3e6, 4e6],
    ],
  },
])("settings stored from %j resolve to themselves", (options) => {
  const settings = tvicaSettings(options);
  expect(tvicaSettings(JSON.parse(JSON.stringify(settings)))).toEqual(settings);
});

test.each([
  [{ dimension: 1 }, /--dimension/],
  [{ dimension: 51 }, /--dimension/],
  [{ margin: 11 }, /--margin must be at least 12/],
  [{ m0: 11 }, /--m0: the shortest window must be at least 12/],
  [{ nig: [1, 1] }, /--nig/],
  [
    {
      dimension: 3,
      nig: [
        [1, 0],
        [2, 0],
      ],
    },
    /--nig is given 2 times for 3 sources/,
  ],
  [
    {
      dimension: 3,
      mixing: [
        [1, 0],
        [0, 1],
      ],
    },
    /--mixing has 2 rows, but the dimension is 3/,
  ],
  [
    {
      mixing: [
        [1, 2],
        [2, 4],
      ],
    },
    /--mixing is singular/,
  ],
  [
    {
      mixing: [
        [1, 2],
        [0, 0],
      ],
    },
    /--mixing is singular/,
  ],
  [
    {
      mixing: [
        [1, 2, 3],
        [4, 5, 6],
      ],
    },
    /square/,
  ],
])("%j is refused", (options, message) => {
  expect(() => tvicaSettings(options)).toThrow(InputError);
  expect(() => tvicaSettings(options)).toThrow(message);
});

test.each([
  ["plain CSV", "1,0.5\n-2,3\n"],
  ["JSON", "[\n [1, 0.5],\n [-2, 3]\n]"],
  ["NumPy's savetxt", "# A\n1.000e+00 5.000e-01\n-2.000e+00 3.000e+00\n"],
  ["pandas", ",0,1\n0,1,0.5\n1,-2,3\n"],
  ["R's write.csv", '"","V1","V2"\n"1",1,0.5\n"2",-2,3\n'],
  ["a German spreadsheet", "\ufeff;z1;z2\r\nBMW;1;0,5\r\nSAP;-2;3\r\n"],
])("a mixing matrix is read from %s", (_, text) => {
  expect(tvica.fields.mixing.fromText(text)).toEqual([
    [1, 0.5],
    [-2, 3],
  ]);
});
