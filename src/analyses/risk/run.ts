import { type RunControl, trackProgress } from "../../base/progress.js";
import { listed } from "../../base/wording.js";
import { labelOf, type Observations } from "../../data/series.js";
import type { Engine } from "../../engines/engine.js";
import { ForecastLog, type RiskTask } from "./backtest/forecast-log.js";
import { type Fold, planFolds, walk } from "./backtest/walk.js";
import type { CovarianceSink } from "./covariances.js";
import type { Fitter, Forecaster } from "./forecaster.js";
import { Calibrator } from "./ghica/calibrator.js";
import { fitGhica } from "./ghica/ghica.js";
import { shockWarnings, summariseGhica } from "./ghica/summary.js";
import { smoothingFitter } from "./methods.js";
import type { RiskSettings } from "./options.js";
import type { Method, RiskResult } from "./result.js";
import { fitDcc } from "./rivals/dcc.js";

type Findings = Required<Pick<RiskResult, "forecasts" | "backtests" | "warnings">> & Pick<RiskResult, "ghica" | "dcc">;

/** Takes one method after another through the same days, and gathers what they say. */
export class Run {
  readonly findings: Findings = { forecasts: [], backtests: [], warnings: [] };
  private readonly observations: Observations;
  private readonly folds: Fold[];
  private readonly report: (done: number) => void;
  private fitsDone = 0;

  constructor(
    private readonly settings: RiskSettings,
    private readonly task: RiskTask,
    firstDay: number,
    private readonly control: { main: RunControl; detail: RunControl },
    private readonly sink: CovarianceSink | undefined,
  ) {
    const { methods, refit } = settings;
    this.observations = task.observations;
    this.folds = planFolds(this.observations.rows.length, firstDay, refit);
    const fits = (methods.includes("ghica") ? this.observations.names.length : 0) + Number(methods.includes("dcc"));
    this.report = trackProgress("fits", fits * this.folds.length, control.main);
  }

  async add(method: Method, engine: Engine): Promise<void> {
    if (method === "ghica") await this.addGhica(new Calibrator(this.settings.ghica, engine, this.control.main.signal));
    else if (method === "dcc") await this.addDcc();
    else await this.follow(method, smoothingFitter(method, this.settings.decay));
  }

  private async addGhica(calibrator: Calibrator): Promise<void> {
    const { findings, observations } = this;
    const { holdings, horizons } = this.task;
    const { length } = observations.rows;
    const fit = await this.follow("ghica", (returns, known) =>
      fitGhica(returns, known, calibrator, () => this.report(++this.fitsDone), this.control.detail),
    );
    findings.ghica = summariseGhica(fit, calibrator, {
      observations,
      weights: holdings.on(length),
      horizon: horizons[0],
    });
    findings.warnings.push(...calibrator.warnings(), ...shockWarnings(findings.ghica.components, length));
  }

  private async addDcc(): Promise<void> {
    const { garch, correlation } = await this.follow("dcc", async (returns, known) => {
      const fit = await fitDcc(returns, known, this.control.detail);
      this.report(++this.fitsDone);
      return fit;
    });
    this.findings.dcc = { garch: garch.map(({ first: _first, ...parameters }) => parameters), correlation };
  }

  private async follow<Fitted extends Forecaster>(method: Method, fit: Fitter<Fitted>): Promise<Fitted> {
    const { findings, observations, settings, sink, folds } = this;
    const log = new ForecastLog(method, this.task);
    const raised = new Map<string, string[]>();
    const last = await walk(fit, observations.columns, folds, {
      ...this.control.detail,
      onFit({ warnings }, { known }) {
        const date = labelOf(observations, known - 1);
        for (const warning of warnings) raised.set(warning, [...(raised.get(warning) ?? []), date]);
      },
      onDay(forecaster, day) {
        log.record(forecaster, day);
        return sink?.add(forecaster.covariance(day), settings.methods.indexOf(method), day - folds[0].from);
      },
    });
    findings.forecasts.push(...log.forecasts());
    if (settings.backtest) findings.backtests.push(...log.backtests());
    for (const [warning, dates] of raised) findings.warnings.push(`${warning} on the data up to ${listed(dates)}.`);
    return last;
  }
}
