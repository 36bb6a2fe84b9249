"""A bundled graph, and all that can be asked or made of it."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Hashable, Iterable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from functools import cached_property
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from . import _display, _jobs, _native, _options
from ._keywords import BundleKeywords, Follow, Measure, SaveKeywords, ShowKeywords
from ._values import Ids, cell_texts

if TYPE_CHECKING:
    from pathlib import Path
    from subprocess import Popen

    from matplotlib.axes import Axes
    from typing_extensions import Unpack

    from ._geometry import Geometry


#: Options that name vertices or cut the graph down, and so need not suit a part of it.
_OF_THE_WHOLE = (
    "where",
    "around",
    "steps",
    "collapse",
    "root",
    "like",
    "highlight",
    "path",
    "label_vertices",
)


@dataclass(frozen=True)
class Origin:
    """What a drawing was made from."""

    ids: Ids
    vertex_columns: dict[str, list[Any]]
    files: list[str]
    library: str | None
    options: dict[str, Any]
    progress: bool | _jobs.Progress | None
    is_for_picture: bool


class Drawing:
    """A bundled graph, made by `lsqt.bundle` or `lsqt.draw`. In a notebook it shows as a live page.

    Tables are of the library that the input came from, or else of pandas, polars or
    Arrow, whichever is installed; with none of those they are dictionaries of columns.
    """

    def __init__(self, native: _native.Drawing, origin: Origin) -> None:
        self._native = native
        self._origin = origin

    def __repr__(self) -> str:
        return f"<lsqt.Drawing of {_options.in_keywords(self._native.summary())}>"

    @cached_property
    def stats(self) -> dict[str, Any]:
        """What `lsqt stats --json` prints."""
        with self._job() as job:
            return dict(json.loads(self._native.stats(job)))

    @cached_property
    def vertices(self) -> Any:
        """A row for each vertex: id, parent in the backbone, position and attributes."""
        return self._table("vertices")

    @cached_property
    def junctions(self) -> Any:
        """A row for each node of a hierarchy that is not a vertex."""
        return self._table("junctions")

    @cached_property
    def edges(self) -> Any:
        """A row for each edge: its ends, stretch, route (`path`) and attributes."""
        return self._table("edges")

    @cached_property
    def bundles(self) -> Any:
        """A row for each bundle: its link's ends, its size, and its rows of `edges`."""
        return self._table("bundles")

    @cached_property
    def positions(self) -> dict[Any, tuple[float, float]]:
        """Each vertex's x and y, as NetworkX's drawing functions take them.

        Positions that came with the input keep its coordinates. Others are the
        export's, whose y runs down the figure.
        """
        points = self._geometry.points[: self._native.vertex_count()].tolist()
        return {vertex: (x, y) for vertex, (x, y) in zip(self._ids, points, strict=False)}

    @cached_property
    def communities(self) -> list[set[Any]]:
        """The vertices of each community, from the largest down, as NetworkX lists them.

        With none, these are a hierarchy's outermost groups, or else the list is empty.
        """
        return [{self._ids[vertex] for vertex in members} for _, members in self._native.groups()]

    def measure(self, name: Measure) -> dict[Any, float]:
        """Each vertex's value of a measure, as NetworkX gives one. It warns if they are estimates."""
        with self._job() as job:
            values, sample = self._native.scores(job, name)
        if sample is not None:
            _jobs.warn([f"{name} is estimated, from the shortest paths of {sample} vertices"])
        if name == "bridging" and not self.communities:
            _jobs.warn(["bridging is 0 throughout, since there are no communities"])
        pairs = zip(self._ids, memoryview(values).cast("d"), strict=False)
        return {vertex: value for vertex, value in pairs if not math.isnan(value)}

    def path(self, u: Hashable, v: Hashable, *, follow: Follow | None = None) -> list[Any] | None:
        """The vertices along a shortest path from `u` to `v`, or None if there is none."""
        with self._job({"follow": follow}) as job:
            path = self._native.path(job, self._node(u), self._node(v))
        return None if path is None else [self._ids[vertex] for vertex in path]

    def within(self, vertex: Hashable, steps: int = 1, *, follow: Follow | None = None) -> list[Any]:
        """The vertices that are no more than `steps` from this one, nearest first, and so itself first."""
        if steps < 0:
            raise ValueError(f"steps must be 0 or more, not {steps}")
        with self._job({"follow": follow}) as job:
            return [self._ids[near] for near in self._native.within(job, self._node(vertex), steps)]

    def bridges(self, a: int, b: int) -> dict[Any, int]:
        """The vertices of two `communities` that have edges to the other, and how many, most first."""
        return {self._ids[vertex]: ties for vertex, ties in self._native.bridges(a, b)}

    def hallmarks(self, part: Iterable[Hashable]) -> list[dict[str, Any]]:
        """The attribute values that set these vertices apart, clearest first.

        Each has its `attribute`, its `value` as text, and the shares of the vertices
        `inside` and `outside` that have it.
        """
        found = self._native.hallmarks([self._node(vertex) for vertex in part])
        return [dict(zip(("attribute", "value", "inside", "outside"), row, strict=True)) for row in found]

    @_options.taking(BundleKeywords)
    def alone(self, part: Iterable[Hashable] | None = None, **options: Unpack[BundleKeywords]) -> Drawing:
        """Some vertices as a drawing of their own, with its own communities, bundles and layout.

        Args:
            part: The vertices; by default, all that the filters show.
            **options: Changes to the options that this drawing was made with.
        """
        changes = _options.checked(options, BundleKeywords)
        for keyword in changes.keys() & {"where", "around", "steps", "collapse"}:
            raise TypeError(f"{keyword} applies to reading a graph; give it to lsqt.bundle")
        kept = {key: value for key, value in self._origin.options.items() if key not in _OF_THE_WHOLE}
        origin = replace(self._origin, options=kept | changes)
        vertices = None if part is None else [self._node(vertex) for vertex in part]
        shown = {"shown": True} if part is None else {}
        with _jobs.job(_options.settings(origin.options | shown, origin.ids), origin.progress) as job:
            native = self._native.alone(job, vertices, origin.is_for_picture)
        _jobs.warn(native.warnings())
        return Drawing(native, origin)

    @property
    def filters(self) -> list[str]:
        """Each filter in words: a saved file's, and those from `filtered`."""
        return self._native.filters()

    def filtered(
        self,
        name: str,
        *,
        at_least: float | None = None,
        at_most: float | None = None,
        one_of: Iterable[Any] | None = None,
    ) -> Drawing:
        """The same routes and positions, with one more filter.

        Its figures, tables, curves and exports hold only what all its filters show.

        Args:
            name: A vertex attribute, a measure, `component` or `community`; `edge.` and
                then an attribute, `weight` or `stretch`; or `bundle.size`.
            at_least: The least number to keep.
            at_most: The greatest.
            one_of: The values to keep. `None` among them keeps what has no value.
        """
        if at_least is None and at_most is None and one_of is None:
            raise TypeError("give at_least, at_most or one_of")
        if any(bound is not None and math.isnan(bound) for bound in (at_least, at_most)):
            raise ValueError("a bound must be a number, not NaN")
        values = None if one_of is None else cell_texts([one_of] if isinstance(one_of, str) else one_of)
        native = self._native.filtered(name, (at_least, at_most), values)
        return Drawing(native, replace(self._origin, options=self._origin.options | {"shown": True}))

    def unfiltered(self) -> Drawing:
        """The same drawing with no filters."""
        return Drawing(self._native.unfiltered(), self._origin)

    def route(self, u: Hashable, v: Hashable) -> list[Any]:
        """The nodes that the edge between `u` and `v` passes, from `u` to `v`."""
        return [self._ids[node] for node in self._native.route(self._node(u), self._node(v))]

    def edges_in(self, u: Hashable, v: Hashable) -> list[tuple[Any, Any]]:
        """The ends of each edge that is routed along the link between `u` and `v`."""
        ends = self._native.edges_in(self._node(u), self._node(v))
        return [(self._ids[source], self._ids[target]) for source, target in ends]

    def curves(self, *, strength: float | None = None, steps: int = 8) -> Any:
        """Columns x and y with a row of NaN after each edge, as from `hammer_bundle`.

        They are in the coordinates of `positions` and the order of `edges`, and in a
        pandas frame if pandas is installed, since datashader needs one.

        Args:
            strength: 0 gives straight edges, and 1 follows the backbone.
            steps: The number of straight pieces in each bend.
        """
        from ._tables import data_frame

        if not 1 <= steps <= 1000:
            raise ValueError(f"steps must be from 1 to 1000, not {steps}")
        with self._job({"strength": strength}) as job:
            x, y = self._geometry.curves(job, steps).T
        return data_frame({"x": x, "y": y}, "pandas" if find_spec("pandas") else self._origin.library)

    @_options.taking(SaveKeywords)
    def save(self, file: str | os.PathLike[str] | None = None, /, **style: Unpack[SaveKeywords]) -> None:
        """Writes a figure (.png, .svg, .pdf), a page (.html) or any export, by extension.

        A page holds the graph's data, with its attributes unless `attributes=False`.

        Args:
            file: The file, which is replaced in one step. If it is not given, `path` names it.
            **style: The flags of `lsqt render` and `lsqt export`, with underscores.
        """
        if file is None:
            named: object = style.pop("path", None)
            if not isinstance(named, str | os.PathLike):
                raise TypeError("save needs the name of a file")
            file = named
        with self._job(style) as job:
            notes = self._native.save(job, file, self._origin.files)
        _jobs.warn(note.removeprefix("warning: ") for note in notes if not note.startswith("the page holds"))

    @_options.taking(SaveKeywords)
    def plot(self, ax: Axes | None = None, **style: Unpack[SaveKeywords]) -> Axes:
        """Draws the figure on Matplotlib axes, in the coordinates of `positions`.

        Args:
            ax: The axes; by default, those of a new figure.
            **style: As for `save`. The theme is light unless one was chosen.
        """
        if "theme" not in self._origin.options:
            style.setdefault("theme", "light")
        with self._job(style) as job:
            return self._geometry.plot(job, ax)

    @_options.taking(ShowKeywords)
    def show(self, **style: Unpack[ShowKeywords]) -> Popen[bytes]:
        """Opens the native viewer in a process of its own, and returns that at once.

        Args:
            **style: The flags of `lsqt view` that concern the picture.
        """
        options = self._origin.options | _options.checked(style, ShowKeywords, "does not apply to the viewer")
        kept = {key: value for key, value in options.items() if key in ShowKeywords.__annotations__}
        with self._job(style):
            # The viewer gets the whole graph, so that its filters can be lifted there.
            def save(path: Path) -> None:
                with self._job({"shown": False}) as job:
                    self._native.save(job, path, [])

            return _display.open_viewer(save, _options.settings(kept, self._origin.ids))

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> dict[str, str]:
        if self._native.positions() is None:
            return {}
        sized: SaveKeywords = {} if "size" in self._origin.options else {"size": _display.NOTEBOOK_SIZE}
        return _display.notebook_output(lambda path: self.save(path, **sized))

    def _job(self, style: Mapping[str, Any] | None = None) -> AbstractContextManager[_native.Job]:
        style = _options.checked(
            style or {}, SaveKeywords, "is not a matter of style; give it to lsqt.bundle"
        )
        settings = _options.settings(self._origin.options | style, self._origin.ids)
        return _jobs.job(settings, self._origin.progress)

    def _table(self, name: str) -> Any:
        from ._tables import data_frame

        with self._job() as job:
            columns = self._native.table(job, name, self._ids)
        return data_frame(columns, self._origin.library)

    def _node(self, vertex: Hashable) -> int:
        if vertex not in self._nodes:
            is_text = str(vertex) in self._nodes
            hint = f", but there is {str(vertex)!r}" if is_text else ""
            raise KeyError(f"there is no vertex {vertex!r}{hint}")
        return self._nodes[vertex]

    @cached_property
    def _ids(self) -> list[Any]:
        """Each node's id, as the caller had it."""
        texts, known = self._native.ids(), dict(self._origin.ids.by_text())
        added = set(texts[: self._native.vertex_count()]) - known.keys()
        # A table of vertices may add some that have no edge.
        for values in self._origin.vertex_columns.values() if known and added else ():
            column = dict(zip(cell_texts(values), values, strict=True))
            if added <= column.keys():
                known = column | known
                break
        return [known.get(text, text) for text in texts]

    @cached_property
    def _nodes(self) -> dict[Any, int]:
        return {vertex: node for node, vertex in enumerate(self._ids)}

    @cached_property
    def _geometry(self) -> Geometry:
        from ._geometry import Geometry

        return Geometry(self._native)
