"""From whatever holds a graph to a drawing."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Hashable, Mapping
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from . import _jobs, _native, _options
from ._drawing import Drawing, Origin
from ._keywords import BundleKeywords
from ._values import Ids

if TYPE_CHECKING:
    from typing_extensions import Unpack


@_options.taking(BundleKeywords)
def bundle(
    graph: Any,
    nodes: Any = None,
    *,
    pos: Mapping[Any, Any] | None = None,
    progress: bool | _jobs.Progress | None = None,
    **options: Unpack[BundleKeywords],
) -> Drawing:
    """Routes a graph's edges along a backbone, and lays it out.

    Args:
        graph: A path or `"sample:NAME"`; a NetworkX or igraph graph; a pandas, polars or
            Arrow table of edges; a SciPy sparse matrix; or an array or list of pairs.
        nodes: A path or a data frame with a row for each vertex, joined by id.
        pos: Each vertex's x and y, as NetworkX's layouts give them. The edges are then
            bundled in that drawing, within `detour` times their length.
        progress: Whether long work shows progress, or a function of the phase and the
            fraction done. By default it shows in a terminal or a notebook.
        **options: The flags of the `lsqt` command, with underscores. Those of style
            become the defaults of this drawing's figures.

    Raises:
        ValueError: The graph or an option's value is unusable.
        TypeError: The graph is of no known kind, or there is no such option.
        OSError: A file cannot be read.
    """
    return _open(graph, nodes, pos, progress, _options.checked(options, BundleKeywords), is_for_picture=False)


@_options.taking(BundleKeywords)
def draw(
    graph: Any,
    nodes: Any = None,
    *,
    pos: Mapping[Any, Any] | None = None,
    progress: bool | _jobs.Progress | None = None,
    **options: Unpack[BundleKeywords],
) -> Drawing:
    """As `bundle`, but with the defaults of `lsqt render`, which choose what makes the best picture."""
    return _open(graph, nodes, pos, progress, _options.checked(options, BundleKeywords), is_for_picture=True)


def _open(
    graph: Any,
    nodes: Any,
    pos: Mapping[Any, Any] | None,
    progress: bool | _jobs.Progress | None,
    options: dict[str, Any],
    is_for_picture: bool,
) -> Drawing:
    # These import NumPy, which the `lsqt` command should not have to wait for.
    from . import _graphs, _tables

    if pos is not None:
        options.setdefault("layout", "map")

    # Only this call follows the earlier drawing, so the options that are kept leave it out.
    like = options.pop("like", None)
    source: str | _native.Tables
    if isinstance(graph, str | os.PathLike):
        source, ids = os.fspath(graph), Ids([])
    else:
        with _jobs.job(_options.settings(options, Ids([])), progress) as job:
            source, ids = _graphs.tables(graph, job, bool(options.get("bipartite")))
    files = [os.path.abspath(path) for path in (graph, nodes) if isinstance(path, str | os.PathLike)]
    library = _tables.library_of(graph, nodes)

    with ExitStack() as stack:
        columns, stand_in = {}, ""
        if nodes is not None and not isinstance(nodes, str | os.PathLike):
            columns = _tables.vertex_columns(nodes, ids)
            nodes = Path(stack.enter_context(TemporaryDirectory()), "nodes.csv")
            _tables.write_vertices(columns, nodes)
            stand_in = str(nodes)
        if isinstance(like, Drawing):
            earlier, like = like, Path(stack.enter_context(TemporaryDirectory()), "earlier.json")
            earlier.save(like)
        paths = {key: path for key, path in (("nodes", nodes), ("like", like)) if path is not None}
        settings = _options.settings(options | paths, ids)
        try:
            with _jobs.job(settings, progress) as job:
                points = None if pos is None else _points(pos, ids)
                native = _native.bundle(job, source, points, is_for_picture)
        except ValueError as error:
            error.args = (_of_frame(str(error), stand_in),)
            raise
    _jobs.warn([_of_frame(warning, stand_in) for warning in native.warnings()], depth=2)
    # The trace is of this call, and later ones must not replace it.
    options.pop("trace", None)
    if "collapse" in options:
        # The vertices are now groups, whose ids may happen to be written as the caller's were.
        ids, columns = Ids([]), {}
    return Drawing(native, Origin(ids, columns, files, library, options, progress, is_for_picture))


def _points(pos: Mapping[Hashable, Any], ids: Ids) -> list[tuple[str, tuple[float, float]]]:
    if not isinstance(pos, Mapping):
        raise TypeError(f"pos must map each vertex to its x and y; it is a {type(pos).__name__}")
    points = []
    for vertex, point in pos.items():
        try:
            x, y = map(float, point)
        except (TypeError, ValueError):
            x = y = math.nan
        if not (math.isfinite(x) and math.isfinite(y)):
            raise ValueError(f"pos[{vertex!r}] is {point!r}, not two finite numbers")
        points.append((x, y))
    return list(zip(ids.texts_of(pos), points, strict=True))


def _of_frame(message: str, stand_in: str) -> str:
    """A message about the file that stood in for a data frame, as one about the frame."""

    def place(match: re.Match[str]) -> str:
        return f"nodes, row {int(match[1]) - 2}" if int(match[1] or 0) > 1 else "nodes"

    return re.sub(re.escape(stand_in) + r"(?:, line (\d+))?", place, message) if stand_in else message
