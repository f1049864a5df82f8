"""Spells the dates given as ``at``, ``from_`` and ``to`` so that they mean the same rows as in pandas."""

import datetime

import numpy as np
import pandas as pd

from ._errors import InputError

BOUNDS = ("at", "from", "to")
SECONDS_A_DAY = 86_400


def _has_times(index: pd.DatetimeIndex) -> bool:
    clock = index.dropna().tz_localize(None)
    return bool((clock != clock.normalize()).any())


def _period_of(value: object) -> pd.Period | None:
    if isinstance(value, np.datetime64) and np.datetime_data(value.dtype)[0] in ("Y", "M", "D"):
        return pd.Period(str(value))
    if isinstance(value, datetime.date) and not isinstance(value, datetime.datetime):
        return pd.Period(value, "D")
    return value if isinstance(value, pd.Period) else None


def _spans_days(period: pd.Period) -> bool:
    return period.asfreq("s", "end").ordinal - period.asfreq("s", "start").ordinal + 1 >= SECONDS_A_DAY


def _in_zone_of(index: pd.DatetimeIndex, moment: pd.Timestamp, name: str) -> pd.Timestamp:
    if moment.tz is None:
        # Where the clocks change, the earlier reading looks nothing ahead.
        if name == "from":
            return moment.tz_localize(index.tz, ambiguous=True, nonexistent="shift_forward")
        local = moment.tz_localize(index.tz, ambiguous=True, nonexistent="shift_backward")
        return local if local.tz_localize(None) == moment else local - pd.Timedelta(milliseconds=1)
    if index.tz is not None:
        return moment.tz_convert(index.tz)
    if index.dropna().unique().normalize().has_duplicates:
        raise InputError(f"{name} has a time zone and the data's times have none: give one to both, or to neither")
    return moment


def bound_for(index: pd.Index | None, name: str, value: object) -> object:
    """A moment as text for data with this index, which is unknown for a file. Other values stay as they are."""
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    times = index if isinstance(index, pd.DatetimeIndex) else None
    only_days = times is not None and not _has_times(times)
    if (period := _period_of(value)) is not None:
        if only_days or (times is None and _spans_days(period)):
            # As text, a day may be earlier than a Timestamp can.
            return str(period.asfreq("D", "start" if name == "from" else "end"))
        moment = period.start_time if name == "from" else period.end_time.floor("ms")
    elif isinstance(value, datetime.datetime | np.datetime64) and not pd.isna(value):
        moment = pd.Timestamp(value)
        if only_days and moment.time() == datetime.time():
            return moment.date()
    else:
        return value
    if times is not None:
        moment = _in_zone_of(times, moment, name)
    # The reader rounds to milliseconds. Without them, a bound would take in all of its second.
    return (moment + pd.Timedelta(microseconds=500)).isoformat(timespec="milliseconds")
