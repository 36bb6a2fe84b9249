"""What 0.2.0 promised in Python. It stands for users' programs: never edit it to suit a change."""

import json
import math
import subprocess
import sys
from pathlib import Path

import igraph
import lsqt
import matplotlib.image
import matplotlib.pyplot
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::lsqt.InputWarning")

#: Two teams of four, each a clique, with two edges between them.
IDS = [f"{'red' if number < 4 else 'blue'}.{letter}" for number, letter in enumerate("abcdefgh")]
PAIRS = [(a, b) for b in range(8) for a in range(b) if a // 4 == b // 4] + [(1, 4), (3, 6)]
EDGES = {
    "source": [IDS[a] for a, _ in PAIRS],
    "target": [IDS[b] for _, b in PAIRS],
    "weight": [1 + a for a, _ in PAIRS],
    "kind": [("rail", "road")[b % 2] for _, b in PAIRS],
}
PLACES = {
    "id": IDS,
    "nickname": [f"N{number}" for number in range(8)],
    "team": [name.partition(".")[0] for name in IDS],
    "age": [20 + 3 * number for number in range(8)],
    "longitude": [number // 4 * 5 + number % 2 for number in range(8)],
    "latitude": [40 + number % 4 // 2 for number in range(8)],
}

#: Each keyword of `bundle` that decides the drawing, with the forms that its value may take.
STRUCTURE = {
    "format": ["csv"],
    "source": ["source", 1],
    "target": ["target", 2],
    "weight": ["weight", 3],
    "id": ["id", 1],
    "label": ["nickname"],
    "position": [("longitude", "latitude"), "longitude,latitude"],
    "lonlat": [["longitude", "latitude"], (5, 6)],
    "bipartite": [False],
    "min_weight": [2, 1.5, "2"],
    "direction": ["directed", "undirected"],
    "header": [True, "yes"],
    "delimiter": [","],
    "decimal": ["point"],
    "encoding": ["utf-8"],
    "sheet": ["First"],
    "member": ["edges.csv"],
    "largest_component": [True, False, None],
    "communities": ["auto", "detect", "none", "team"],
    "resolution": [0.5, 2],
    "tree": ["refined", "akpw", "bfs", "mst"],
    "effort": ["fast", "normal", "best"],
    "weights": ["strength", "length", "ignore"],
    "akpw_growth": [2],
    "hierarchy": ["by:team", "path:.", "community"],
    "detour": [1.5, np.float32(2)],
    "seed": [5, np.int64(5)],
    "layout": ["force", "radial", "tidy", "input", "map", "circle", "none"],
    "root": ["red.a"],
    "top": [2],
    "threads": [1],
    "trace": ["trace.json", Path("trace.json")],
}
#: Those that `save` and `plot` take too.
STYLE = {
    "mode": ["bundles", "edges", "bundles-over-edges", "edges-over-bundles"],
    "theme": ["dark", "light"],
    "strength": [0, 0.5, "1"],
    "exposure": [2],
    "colour_edges_by": ["density", "ends", "direction", "weight", "sign", "kind"],
    "color_edges_by": ["kind"],
    "edge_palette": ["viridis", ["navy", "white"]],
    "edge_colour_scale": ["log"],
    "edge_color_scale": ["linear"],
    "arrows": [True, False, "on", "auto"],
    "edge_colour": ["teal"],
    "edge_color": ["#56b4e9"],
    "edge_opacity": [0.5],
    "edge_width": [2],
    "width_scale": ["linear", "sqrt", "log"],
    "bundle_width": [2],
    "bundle_colour": ["navy"],
    "bundle_color": ["navy"],
    "bundle_opacity": [0.5],
    "colour_by": ["community", "branch", "degree", "strength", "none", "team", "attribute:age"],
    "color_by": ["team"],
    "colour_scale": ["auto", "categories", "linear", "log", "diverging", "frequency"],
    "color_scale": ["log"],
    "palette": ["set2", "navy,white", ("navy", "white"), {"red": "#c00", "blue": "navy"}],
    "size_by": ["degree", "in-degree", "none", "age"],
    "size_range": [(2, 30), [2.5, 9], "2,30"],
    "vertex_size": [2],
    "vertices": [False, "off"],
    "backbone": [False, "on"],
    "coastlines": [False],
    "labels": [3, False, "off", "auto"],
    "label_vertices": [["red.a", "blue.e"], "red.a", "red.a,blue.e"],
    "label_size": [9],
    "legend": [True, False],
    "dpi": [100],
    "size": [(90, 60), [90, 60], "90x60", "20x10mm", ("20mm", "10mm")],
    "renderer": ["auto", "cpu"],
    "scale": [2],
    "highlight": ["red.a"],
    "transparent": [True, False],
    "attributes": [False, "off"],
    "replace_input": [True],
}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pd.DataFrame(EDGES).to_csv("edges.csv", index=False)
    pd.DataFrame(PLACES).to_csv("places.csv", index=False)


def test_the_package_keeps_its_names():
    assert isinstance(lsqt.__version__, str) and issubclass(lsqt.InputWarning, UserWarning)
    assert isinstance(lsqt.bundle(graph="edges.csv", nodes=None, pos=None, progress=False), lsqt.Drawing)
    assert all(keyword in lsqt.bundle.__doc__ for keyword in ("largest_component", "colour_by", "detour"))
    printed = subprocess.check_output([sys.executable, "-m", "lsqt", "stats", "edges.csv", "--json"])
    assert json.loads(printed)["edges"] == 14


@pytest.mark.parametrize("keyword", STRUCTURE)
def test_bundle_takes_every_keyword(keyword):
    for value in STRUCTURE[keyword]:
        assert lsqt.bundle("edges.csv", "places.csv", **{keyword: value}).stats["vertices"] == 8


@pytest.mark.parametrize("keyword", STYLE)
def test_bundle_and_save_take_every_keyword_of_style(keyword):
    plain = lsqt.bundle("edges.csv", "places.csv", size=(90, 60), renderer="cpu")
    for value in STYLE[keyword]:
        plain.save("given.png", **{keyword: value})
        assert Path("given.png").read_bytes().startswith(b"\x89PNG")
        assert lsqt.bundle("edges.csv", "places.csv", **{keyword: value}).stats["edges"] == 14


def test_keywords_take_effect():
    drawing = lsqt.bundle("edges.csv", min_weight=2, top=1, size=(90, 60), theme="light", adapter=None)
    assert drawing.stats["edges"] == 11 and len(drawing.stats["largest_bundles"]) == 1

    def picture(**style):
        drawing.save("a.png", **style)
        return matplotlib.image.imread("a.png")

    assert picture().shape[:2] == (60, 90) and picture(size="2x1in", dpi=50).shape[:2] == (50, 100)
    assert picture()[..., :3].mean() > picture(theme="dark")[..., :3].mean()
    assert picture(transparent=True)[..., 3].min() == 0
    drawing.save("table.txt", to="csv", table="vertices")
    assert set(pd.read_csv("table.txt").id) == set(IDS)
    lsqt.bundle("edges.csv", adapter=0, trace="trace.json")
    assert json.loads(Path("trace.json").read_text())["traceEvents"]


def test_every_kind_of_graph_is_taken():
    graph = nx.Graph(PAIRS)
    kinds = [graph, nx.MultiDiGraph(PAIRS), igraph.Graph(PAIRS), nx.to_scipy_sparse_array(graph), PAIRS]
    kinds += [np.array(PAIRS), np.array([(a, b, 2) for a, b in PAIRS])]
    for kind in kinds:
        drawing = lsqt.bundle(kind)
        assert set(drawing.positions) == set(range(8)) and drawing.stats["edges"] == 14
    for make in (pd.DataFrame, pl.DataFrame, pa.table):
        drawing = lsqt.bundle(make(EDGES), make(PLACES))
        assert type(drawing.vertices) is type(make({})) and len(drawing.vertices["age"]) == 8
    assert lsqt.bundle(Path("edges.csv"), Path("places.csv")).stats["edges"] == 14
    assert lsqt.bundle("sample:flare", layout="none").stats["edges"] > 0
    sides = lsqt.bundle(pd.DataFrame({"source": [1, 2], "target": [1, 1]}), bipartite=True)
    assert set(sides.positions) == {("source", 1), ("source", 2), ("target", 1)}


def test_a_drawing_gives_tables_routes_and_curves():
    drawing = lsqt.bundle(nx.Graph(PAIRS), root=0)
    assert {"id", "parent", "x", "y"} <= set(drawing.vertices)
    assert {"source", "target", "backbone", "stretch", "path"} <= set(drawing.edges)
    assert {"source", "target", "size", "weight", "edges"} <= set(drawing.bundles)
    assert len(drawing.junctions) == 0 and drawing.stats["backbone_edges"] == 7
    tree = nx.from_pandas_edgelist(drawing.edges.query("backbone"))
    for u, v in PAIRS:
        assert drawing.route(u=u, v=v) == nx.shortest_path(tree, u, v)
    bundle = next(drawing.bundles.itertuples())
    assert len(drawing.edges_in(u=bundle.source, v=bundle.target)) == bundle.size
    curves = drawing.curves(strength=0.5, steps=2)
    assert list(curves) == ["x", "y"] and sum(map(math.isnan, curves.x)) == 14
    assert len(lsqt.bundle("edges.csv", hierarchy="path:.").junctions) >= 2

    pos = {vertex: (float(vertex), float(vertex**2)) for vertex in range(8)}
    assert lsqt.bundle(nx.Graph(PAIRS), pos=pos).positions == pos


def test_a_drawing_is_saved_plotted_and_shown(monkeypatch):
    drawing = lsqt.bundle("edges.csv", "places.csv", layout="map", size=(120, 80))
    for end in ("png", "svg", "pdf", "html", "json", "csv", "graphml", "gexf", "dot", "geojson"):
        drawing.save(path=Path(f"out.{end}"))
        assert Path(f"out.{end}").stat().st_size > 0
    _, axes = matplotlib.pyplot.subplots()
    assert drawing.plot(ax=axes, legend=False) is axes and len(drawing.plot().images) == 1
    matplotlib.pyplot.close("all")
    assert {"text/html", "image/png"} <= set(drawing._repr_mimebundle_())
    for name in ("DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    if sys.platform == "linux":
        with pytest.raises(RuntimeError):
            drawing.show(theme="light")


def test_faults_raise_ordinary_exceptions_and_doubts_warn():
    for error, graph, options in [
        (OSError, "absent.csv", {}),
        (TypeError, 42, {}),
        (TypeError, "edges.csv", {"no_such_keyword": 1}),
        (ValueError, "edges.csv", {"layout": "spiral"}),
        (ValueError, "edges.csv", {"strength": 2}),
        (ValueError, "edges.csv", {"source": "absent"}),
    ]:
        with pytest.raises(error):
            lsqt.bundle(graph, **options)
    drawing = lsqt.bundle("edges.csv", progress=lambda phase, fraction: None)
    with pytest.raises(KeyError):
        drawing.route("nobody", "red.a")
    with pytest.raises(ValueError):
        drawing.save("edges.csv")
    with pytest.warns(lsqt.InputWarning):
        lsqt.bundle([(1, 2), (2, 3)], pos={1: (0, 0), 2: (1, 1)})
