"""The keywords and their types. Each is the library's option of that name, which has its help."""

from collections.abc import Hashable, Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, TypedDict

if TYPE_CHECKING:
    from ._drawing import Drawing

#: A column's name, or its number from 1.
Column = str | int
Columns = str | Sequence[Column]
#: `"2023-06"`, `"2010..2014"`, or a pair of ends.
Window = str | int | Sequence[Any]
Switch = bool | Literal["on", "off"]
Palette = str | Sequence[str] | Mapping[Any, str]
Follow = Literal["out", "in", "both"]
Measure = Literal[
    "degree",
    "in-degree",
    "out-degree",
    "strength",
    "pagerank",
    "betweenness",
    "core",
    "clustering",
    "bridging",
]
Scale = Literal["auto", "categories", "linear", "log", "diverging", "frequency"]


class ShowKeywords(TypedDict, total=False):
    """Those that every picture takes, the viewer's included."""

    size: str | Sequence[int] | Sequence[str]
    dpi: float
    mode: Literal["bundles", "edges", "bundles-over-edges", "edges-over-bundles"]
    theme: Literal["dark", "light"]
    strength: float
    exposure: float
    colour_edges_by: str
    color_edges_by: str
    edge_palette: Palette
    edge_colour_scale: Scale
    edge_color_scale: Scale
    arrows: Switch | Literal["auto"]
    edge_colour: str
    edge_color: str
    edge_opacity: float
    edge_width: float
    width_scale: Literal["linear", "sqrt", "log"]
    bundle_width: float
    bundle_colour: str
    bundle_color: str
    bundle_opacity: float
    colour_by: str
    color_by: str
    colour_scale: Scale
    color_scale: Scale
    palette: Palette
    size_by: str
    size_range: str | Sequence[float]
    vertex_size: float
    vertices: Switch
    backbone: Switch
    coastlines: Switch
    labels: int | Literal["off", "auto"]
    label_vertices: Hashable | list[Any]
    label_by: str
    label_size: float
    title: str
    legend: Switch
    path: Sequence[Hashable]
    follow: Follow
    adapter: str | int
    renderer: Literal["auto", "gpu", "cpu"]
    threads: int
    trace: str | PathLike[str]


class SaveKeywords(ShowKeywords, total=False):
    """Those of figures and exports too."""

    scale: float
    highlight: Hashable
    every: str | float
    cumulative: bool
    measures: str | Sequence[Measure]
    transparent: bool
    attributes: Switch
    to: Literal["json", "csv", "graphml", "gexf", "dot", "geojson"]
    table: Literal["edges", "vertices", "bundles", "junctions"]
    shown: bool
    replace_input: bool
    top: int


class BundleKeywords(SaveKeywords, total=False):
    """Those that decide the graph, its routes and its positions too."""

    format: str
    source: Column
    target: Column
    weight: Column
    count_rows: bool
    time: Column
    until: Column
    dates: Literal["dmy", "mdy"]
    during: Window
    against: Window
    compare: str | PathLike[str]
    compare_by: str
    split: str
    join: Literal["rows", "id"]
    undeclared: Literal["add", "skip"]
    id: Column
    label: Column
    position: Columns
    lonlat: Columns
    bipartite: bool
    min_weight: float
    direction: Literal["directed", "undirected"]
    header: bool | Literal["yes", "no"]
    delimiter: str
    decimal: Literal["point", "comma"]
    encoding: str
    sheet: str
    member: str
    largest_component: bool
    where: str | Sequence[str]
    around: Hashable
    steps: int
    collapse: str
    communities: str
    resolution: float
    tree: Literal["refined", "akpw", "bfs", "mst"]
    effort: Literal["fast", "normal", "best"]
    weights: Literal["strength", "length", "ignore"]
    akpw_growth: float
    hierarchy: str
    detour: float
    seed: int
    layout: Literal["force", "radial", "tidy", "input", "map", "circle", "atlas", "whole", "auto", "none"]
    root: Hashable
    projection: str
    like: "str | PathLike[str] | Drawing"
