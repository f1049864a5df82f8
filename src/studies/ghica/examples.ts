import { InputError } from "../../base/errors.js";
import { listedNames } from "../../base/wording.js";
import type { MixedStudy } from "../study.js";
import { garchExample } from "./example-garch.js";
import { icaExample } from "./example-ica.js";
import { negentropyExample } from "./example-negentropy.js";
import { DAX_SOURCE, returnsOf, SLIDES } from "./slides.js";

const STOCKS = ["allianz", "basf", "bayer"];

/** The slides' three stocks where the data name them, and else the first three columns. */
function placesOf(names: string[]): number[] {
  if (names.length < STOCKS.length) {
    throw new InputError(`this study needs ${STOCKS.length} stocks, and the data have ${names.length}`, "columns");
  }
  const places = STOCKS.map((stock) => names.findIndex((name) => name.toLowerCase().includes(stock)));
  return places.includes(-1) ? [0, 1, 2] : places;
}

export const ghicaExamples: MixedStudy = {
  name: "ghica-examples",
  summary: "ICA of three sources, approximate negentropy, and GARCH across October 1989",
  source: `${SLIDES} 1-4, 1-8 to 1-11 and 2-14`,
  data: { wanted: "daily prices of Allianz, BASF and Bayer from 1974 to 1996", where: DAX_SOURCE, optional: true },

  async run(run, data) {
    const observations = data && (await returnsOf(data, run));
    const stocks = observations
      ? placesOf(observations.names).map((at) => ({ name: observations.names[at], returns: observations.columns[at] }))
      : undefined;
    const ica = await icaExample(
      run,
      stocks?.map(({ returns }) => returns),
    );
    const negentropy = negentropyExample();
    const garch = stocks && garchExample(stocks[0].name, stocks[0].returns, observations?.dates);
    const uncovered = "The GARCH example is left out: it needs daily data from 1988-01-04 to 1991-08-07.";
    return {
      context: [
        stocks
          ? `Stocks: ${listedNames(stocks.map(({ name }) => name))}.`
          : `With a file of ${this.data.wanted}, ICA is run on those too, and the GARCH example is added.`,
      ],
      tables: [...ica.tables, negentropy.table, ...(garch ? [garch.table] : [])],
      charts: { ica: ica.chart, negentropy: negentropy.chart, ...(garch && { garch: garch.chart }) },
      warnings: observations ? [...observations.warnings, ...(garch?.warnings ?? [uncovered])] : [],
    };
  },
};
