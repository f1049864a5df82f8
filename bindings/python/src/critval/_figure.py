import os
from dataclasses import dataclass, field
from pathlib import Path

from ._errors import InputError
from ._node import run


@dataclass(frozen=True)
class Figure:
    """The command's plot of a result. A notebook shows it."""

    svg: str = field(repr=False)

    def _repr_svg_(self) -> str:
        return self.svg

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes an .svg, .png or .pdf file."""
        ending = Path(path).suffix.lower()
        if ending == ".svg":
            Path(path).write_bytes(self.svg.encode())
            return
        if ending not in (".png", ".pdf"):
            raise InputError(f"a figure's file must end in .svg, .png or .pdf, not {os.fspath(path)!r}")
        outcome = run("figure", [os.fspath(path)], self.svg)
        outcome.warn(stacklevel=2)
        if outcome.status != 0:
            raise outcome.error()
