import io
import json
import os
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ._errors import CritvalError, InputError
from ._figure import Figure

#: Columns that hold the user's own names, even where those look like numbers or dates.
NAME_COLUMNS = ("column", "seed")
ISO_DATE = r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d.*)?"
#: CSV guards text that a spreadsheet would run as a formula.
FORMULA_GUARD = r"^'(?=\s*[=+\-@])"


def _dates_of(texts: "pd.Series[Any]", like: pd.Index | None) -> "pd.Series[Any]":
    """Dates of the kind that the data had. The command writes days as they were given, and times in UTC."""
    # Nanoseconds would not reach back before 1677.
    dates = pd.DatetimeIndex(np.array(texts.fillna("NaT").str.removesuffix("Z").tolist(), dtype="datetime64[ms]"))
    if isinstance(like, pd.PeriodIndex):
        return pd.Series(dates.to_period(like.freqstr))
    if not isinstance(like, pd.DatetimeIndex) or like.tz is None:
        return pd.Series(dates)
    if texts.str.contains(":", na=False).any():
        return pd.Series(dates.tz_localize("UTC").tz_convert(like.tz))
    return pd.Series(dates.tz_localize(like.tz, ambiguous=np.ones(len(dates), bool), nonexistent="shift_forward"))


class Result(Mapping[str, Any]):
    """What one run of the command gave. It prints as the command's text, and ``result[key]`` reads its JSON."""

    def __init__(self, outputs: dict[str, str], index: pd.Index | None = None) -> None:
        self._outputs = outputs
        self._index = index

    def _output(self, ending: str) -> str:
        if ending not in self._outputs:
            raise CritvalError(f"this result has no {ending} form")
        return self._outputs[ending]

    @cached_property
    def json(self) -> dict[str, Any]:
        """Everything, as ``--json`` prints it."""
        parsed: dict[str, Any] = json.loads(self._output(".json"))
        return parsed

    def __getitem__(self, key: str) -> Any:
        return self.json[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self.json)

    def __len__(self) -> int:
        return len(self.json)

    def __repr__(self) -> str:
        return self._outputs.get(".txt", self._output(".json")).rstrip("\n")

    def to_frame(self) -> pd.DataFrame:
        """The rows of the command's CSV, with real dates. Data without dates give observation numbers, from 1."""
        frame = pd.read_csv(
            io.StringIO(self._output(".csv")),
            usecols=lambda name: name not in ("programVersion", "command"),
            dtype=dict.fromkeys(NAME_COLUMNS, str),
            keep_default_na=False,
            na_values=[""],
            float_precision="round_trip",
            low_memory=False,
        )
        for name, column in frame.items():
            if pd.api.types.infer_dtype(column) != "string" or column.isna().all():
                continue
            is_dates = name not in NAME_COLUMNS and column.dropna().str.fullmatch(ISO_DATE).all()
            frame[name] = _dates_of(column, self._index) if is_dates else column.replace(FORMULA_GUARD, "", regex=True)
        # Where nothing changed, these are empty, and are dates all the same.
        if "changeDate" in frame and frame["changeDate"].isna().all():
            dates = frame["date" if "date" in frame else "from"]
            for name in ("changeDate", "changeFrom", "changeTo"):
                frame[name] = dates.mask(dates.notna())
        return frame

    def plot(self, path: str | os.PathLike[str] | None = None) -> Figure:
        """The command's figure, which a notebook shows. With a path, it is saved too, as .svg, .png or .pdf."""
        figure = Figure(self._output(".svg"))
        if path is not None:
            figure.save(path)
        return figure

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the command's own .json, .csv or .txt file, or its figure."""
        ending = Path(path).suffix.lower()
        if ending in (".png", ".pdf"):
            self.plot(path)
        elif ending in self._outputs:
            Path(path).write_bytes(self._outputs[ending].encode())
        else:
            raise InputError(f"the file must end in {', '.join(self._outputs)}, .png or .pdf, not {os.fspath(path)!r}")
