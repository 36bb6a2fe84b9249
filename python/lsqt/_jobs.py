"""What surrounds each call into the pipeline: progress, warnings and errors."""

import sys
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from . import _native
from ._options import Settings, in_keywords

#: Hears the name of the phase and, if it is known, how much of it is done.
Progress = Callable[[str, float | None], object]

_QUIET_SECONDS = 1.0


class InputWarning(UserWarning):
    """Something about the graph or the result that should be checked."""


class _Line:
    """One line of standard error that is rewritten as a long job goes on."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._shown = ""

    def report(self, phase: str, fraction: float | None) -> None:
        seconds = time.monotonic() - self._start
        done = "" if fraction is None else f" {fraction:.0%}"
        if seconds > _QUIET_SECONDS:
            self.show(f"lsqt: {phase or 'working'}{done}, {seconds:.0f} s")

    def show(self, text: str) -> None:
        if text != self._shown:
            print(f"\r{text:{len(self._shown)}}", end="\r", file=sys.stderr, flush=True)
        self._shown = text


@contextmanager
def job(settings: Settings, progress: bool | Progress | None) -> Iterator[_native.Job]:
    """A job with these settings, whose errors speak of keywords."""
    line = _Line()
    if progress is None:
        is_terminal = getattr(sys.stderr, "isatty", bool)()
        progress = is_terminal or "ipykernel" in sys.modules
    if not callable(progress):
        progress = line.report if progress else lambda phase, fraction: None
    try:
        yield _native.Job(settings, progress)
    except ValueError as error:
        error.args = tuple(in_keywords(part) if isinstance(part, str) else part for part in error.args)
        raise
    finally:
        line.show("")


def warn(messages: Iterable[str], depth: int = 1) -> None:
    """Warns on behalf of the user's code, which is `depth` calls above the caller."""
    for message in messages:
        warnings.warn(in_keywords(message), InputWarning, stacklevel=2 + depth)
