"""Local change point detection with Monte Carlo critical values.

Each function runs the bundled ``critval`` command, and takes its options as keywords: ``--plot-size`` is ``plot_size``,
``--from`` is ``from_`` and ``--no-intercept`` is ``intercept=False``. ``None`` leaves an option at its default.
``python -m critval detect --help-all`` lists them.
"""

from ._api import calibrate, detect, forecast, risk, sample, verify
from ._errors import CritvalError, CritvalWarning, InputError, NodeNotFoundError
from ._figure import Figure
from ._result import Result

__all__ = [
    "CritvalError",
    "CritvalWarning",
    "Figure",
    "InputError",
    "NodeNotFoundError",
    "Result",
    "calibrate",
    "detect",
    "forecast",
    "risk",
    "sample",
    "verify",
]
