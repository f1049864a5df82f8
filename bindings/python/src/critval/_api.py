import io
import json
import os
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from ._bounds import BOUNDS, bound_for
from ._data import UNNAMED_YEARS, Data, FilePath, paths_in, sheet_of
from ._errors import InputError
from ._node import run
from ._options import flags_of
from ._result import Result

Table: TypeAlias = Mapping[str, Any] | FilePath

#: What is kept of each run beside its JSON, so that nothing is computed twice.
OUTPUTS = {".txt": "--out", ".csv": "--out", ".svg": "--plot"}

#: The models whose answers depend on the time between observations.
TIMED_MODELS = ("cir", "volatility", "tvica")
GUESSED_YEARS = (
    "The index has no name and lies from {} to {}, so it was taken as years, with one observation a year. If it"
    ' counts rows, give data.reset_index(drop=True); if it holds years, data.rename_axis("year").'
)


def _counts_rows(index: pd.Index) -> bool:
    return isinstance(index, pd.RangeIndex) and index.start == 0 and index.step == 1


class _Call:
    """One run of the command. Objects become its files, and the first of them its standard input."""

    def __init__(self, options: dict[str, object]) -> None:
        self._options = options
        self._input: str | None = None
        self._index: pd.Index | None = None
        self._guessed_years = False
        self._scratch = tempfile.TemporaryDirectory(prefix="critval-")

    def __enter__(self) -> "_Call":
        return self

    def __exit__(self, *_: object) -> None:
        self._scratch.cleanup()

    def _file(self, name: str, text: str) -> str:
        if self._input is None:
            self._input = text
            return "-"
        path = Path(self._scratch.name, name)
        path.write_bytes(text.encode())
        return str(path)

    def data(self, data: object) -> list[str]:
        if paths := paths_in(data):
            return paths
        sheet = sheet_of(data)
        self._index = sheet.index
        self._guessed_years = sheet.guessed_years
        self._options.update({name: value for name, value in sheet.reading.items() if self._options.get(name) is None})
        return [self._file("data.csv", sheet.csv)]

    def table(self, table: Table | None) -> str | None:
        if isinstance(table, Mapping):
            return self._file("table.json", json.dumps(dict(table)))
        if table is None or isinstance(table, str | os.PathLike):
            return None if table is None else os.fspath(table)
        raise InputError(f"table must be a result of calibrate, its JSON or a path, not a {type(table).__name__}")

    def weights(self, weights: object) -> object:
        """Weights by name or by date go in a file, where a name may hold any character."""
        if isinstance(weights, pd.DataFrame):
            return self._file("weights.csv", sheet_of(weights).csv)
        if isinstance(weights, pd.Series) and not _counts_rows(weights.index):
            weights = weights.to_dict()
        if isinstance(weights, Mapping):
            rows = pd.DataFrame({"asset": list(weights), "weight": list(weights.values())})
            return self._file("weights.csv", sheet_of(rows).csv)
        return weights

    def _flags(self, files: dict[str, object]) -> list[str]:
        options = dict(self._options)
        for keyword, value in self._options.items():
            if (name := keyword.removesuffix("_")) in BOUNDS:
                options[keyword] = bound_for(self._index, name, value)
        return flags_of({**options, **files})

    def _step_matters(self, command: str, operands: list[str | None], result: Result | None) -> bool:
        if command in ("detect", "calibrate"):
            return operands[0] in TIMED_MODELS
        # A table may choose the model, which only the result then tells.
        model = result["model"]["name"] if result and "model" in result else self._options.get("model") or "cir"
        return model in TIMED_MODELS

    def run(self, command: str, operands: list[str | None], **files: object) -> Result:
        paths = {ending: Path(self._scratch.name, f"result{ending}") for ending in OUTPUTS}
        words = [command, *filter(None, operands), *self._flags(files), "--json"]
        outcome = run("cli", words + [f"{OUTPUTS[ending]}={path}" for ending, path in paths.items()], self._input or "")
        outputs = {ending: path.read_text("utf-8") for ending, path in paths.items() if path.exists()}
        result = Result({".json": outcome.output, **outputs}, self._index)
        answered = outcome.status in (0, 1, 2) and outcome.output.startswith("{")
        # A table that fails is an answer, and its figures say why.
        failed_table = answered and command == "verify" and not result["passed"]
        if failed_table:
            outcome.warnings.append(outcome.message)
        if self._guessed_years and self._step_matters(command, operands, result if answered else None):
            outcome.warnings.insert(0, GUESSED_YEARS.format(*UNNAMED_YEARS))
        outcome.warn(stacklevel=3)
        if answered and (outcome.status == 0 or failed_table):
            return result
        error = outcome.error()
        error.result = result if answered else None
        raise error


def detect(model: FilePath, data: Data, *, table: Table | None = None, **options: object) -> Result:
    """Finds when a series last changed; all its changes with ``regimes=True``; each date's with ``rolling=True``.

    ``model`` is "linear", "cir", "volatility", "tvica", or the path of a module. Without a table, one is calibrated.
    """
    with _Call(options) as call:
        return call.run("detect", [os.fspath(model), *call.data(data)], table=call.table(table))


def calibrate(model: FilePath, *, fit: "Data | None" = None, table: Table | None = None, **options: object) -> Result:
    """Simulates a null, fitted to the data in ``fit`` if there are any, and gives its table of critical values."""
    with _Call(options) as call:
        files = None if fit is None else call.data(fit)
        return call.run("calibrate", [os.fspath(model)], fit=files, table=call.table(table))


def verify(table: Table, *, data: "Data | None" = None, **options: object) -> Result:
    """Tries a table on fresh draws, or on the pool of ``data``. If it fails, it warns, and ``passed`` is false."""
    with _Call(options) as call:
        files = None if data is None else call.data(data)
        return call.run("verify", [call.table(table)], data=files)


def forecast(data: Data, *, table: Table | None = None, **options: object) -> Result:
    """Forecasts a rate, or with ``model="linear"`` any series, with bands. ``backtest=True`` tries that on the past."""
    with _Call(options) as call:
        return call.run("forecast", [*call.data(data)], table=call.table(table))


def risk(data: Data, *, weights: object = None, **options: object) -> Result:
    """Gives a portfolio's value at risk and expected shortfall.

    ``weights`` is a list in the order of the columns, a dict or Series by name, a DataFrame by date, or a path.
    """
    with _Call(options) as call:
        return call.run("risk", [*call.data(data)], weights=call.weights(weights))


def sample(name: str) -> pd.DataFrame:
    """Generated data with known changes: "rates", "prices", "share" or "macro"."""
    outcome = run("cli", ["sample", name, "--quiet"])
    if outcome.status != 0:
        raise outcome.error()
    return pd.read_csv(io.StringIO(outcome.output), index_col=0, parse_dates=True, float_precision="round_trip")
