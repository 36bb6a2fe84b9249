"""Positions, curves and pictures in the caller's coordinates."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from . import _native

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FIGURE_INCHES = 10


class Geometry:
    """Where a drawing's nodes are. The pipeline may have flipped, moved or scaled the input's."""

    def __init__(self, native: _native.Drawing) -> None:
        positions, given = native.positions(), native.given_positions()
        if positions is None:
            raise ValueError('there are no positions, since the layout is "none"')
        page = np.frombuffer(positions, np.float32).reshape(-1, 2).astype(float)
        self._native = native
        self._scale, self._shift = np.ones(2), np.zeros(2)
        self.points: NDArray[np.float64] = page
        if given is not None:
            own = np.frombuffer(given, np.float64).reshape(-1, 2)
            rows = np.flatnonzero(np.isfinite(own).all(axis=1))
            middles = own[rows].mean(axis=0), page[rows].mean(axis=0)
            spread = page[rows] - middles[1]
            variance = (spread**2).sum(axis=0)
            covariance = (spread * (own[rows] - middles[0])).sum(axis=0)
            np.divide(covariance, variance, out=self._scale, where=covariance != 0)
            self._shift = middles[0] - self._scale * middles[1]
            self.points = page * self._scale + self._shift
            self.points[rows] = own[rows]

    def curves(self, job: _native.Job, steps: int) -> NDArray[np.float64]:
        curves = self._native.curves(job, self.points.tobytes(), steps)
        return np.frombuffer(curves, np.float64).reshape(-1, 2)

    def plot(self, job: _native.Job, ax: Axes | None) -> Axes:
        from matplotlib import pyplot

        pixels, width, sides = self._native.picture(job)
        image = np.frombuffer(pixels, np.uint8).reshape(-1, width, 4)
        if ax is None:
            inches = _FIGURE_INCHES, _FIGURE_INCHES * len(image) / width
            figure = pyplot.figure(figsize=inches, dpi=width / _FIGURE_INCHES)
            ax = figure.add_axes((0, 0, 1, 1))
        left, right, bottom, top = sides * self._scale.repeat(2) + self._shift.repeat(2)
        aspect = abs(self._scale[0] / self._scale[1])
        ax.imshow(image, extent=(left, right, bottom, top), aspect=aspect)
        ax.set_axis_off()
        return ax
