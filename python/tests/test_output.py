import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import datashader
import lsqt
import matplotlib.image
import nbclient
import nbformat
import networkx as nx
import numpy as np
import pandas as pd
import pytest


def lines(curves):
    points = curves[["x", "y"]].to_numpy()
    gaps = np.flatnonzero(np.isnan(points[:, 0]))
    return [line[:-1] for line in np.split(points, gaps + 1)[:-1]]


def test_tables_are_the_exports(program):
    drawing = lsqt.bundle("sample:flare")
    export = program("export", "sample:flare", "-o", "-")
    for frame, key in ((drawing.vertices, "nodes"), (drawing.edges, "edges"), (drawing.bundles, "bundles")):
        wanted = pd.DataFrame(export[key])
        pd.testing.assert_frame_equal(frame[wanted.columns], wanted, check_dtype=False)
    assert drawing.positions[export["nodes"][5]["id"]] == pytest.approx(
        (export["nodes"][5]["x"], export["nodes"][5]["y"])
    )


def test_routes_and_bundles_agree_with_networkx(novel):
    drawing = lsqt.bundle(novel)
    tree = nx.from_pandas_edgelist(drawing.edges.query("backbone"))
    routes = {(u, v): nx.shortest_path(tree, u, v) for u, v in novel.edges}
    for (u, v), route in routes.items():
        assert drawing.route(u, v) == route == drawing.route(v, u)[::-1]
    for link in tree.edges:
        along = [
            edge
            for edge, route in routes.items()
            if len(route) > 2 and set(link) in map(set, pairwise(route))
        ]
        assert drawing.edges_in(*link) == along
    with pytest.raises(KeyError, match="Nobody"):
        drawing.route("Nobody", "Valjean")
    with pytest.raises(ValueError, match="no edge joins"):
        drawing.route("Napoleon", "Cosette")


@pytest.mark.parametrize("shift", [0, 1e9])
def test_a_layout_of_ones_own_is_bundled_within_the_detour(novel, shift):
    pos = {vertex: point + shift for vertex, point in nx.spring_layout(novel, seed=1).items()}
    drawing = lsqt.bundle(novel, pos=pos, detour=1.5)
    assert drawing.positions == {vertex: tuple(point) for vertex, point in pos.items()}
    detours = []
    for (u, v), line in zip(novel.edges, lines(drawing.curves()), strict=True):
        assert (line[[0, -1]] == [pos[u], pos[v]]).all()
        length = np.linalg.norm(np.diff(line, axis=0), axis=1).sum()
        detours.append(length / np.linalg.norm(pos[u] - pos[v]))
    assert 1.1 < max(detours) <= 1.501
    assert {len(line) for line in lines(drawing.curves(strength=0))} == {2}


def test_curves_lie_on_the_plotted_picture(novel):
    drawing = lsqt.bundle(novel, pos=nx.spring_layout(novel, seed=1))
    image = drawing.plot(size=(600, 400), mode="edges", labels=False, legend=False, theme="dark").images[0]
    left, right, bottom, top = image.get_extent()
    assert bottom < top
    pixels = image.get_array()[..., :3].sum(axis=2)
    curves = drawing.curves().dropna()
    columns = ((curves.x - left) / (right - left) * 600).astype(int)
    rows = ((curves.y - top) / (bottom - top) * 400).astype(int)
    assert (pixels[rows, columns] > pixels[0, 0]).mean() > 0.98
    assert (pixels > pixels[0, 0]).mean() < 0.2


def test_datashader_takes_the_curves(novel):
    counts = datashader.Canvas(200, 200).line(lsqt.bundle(novel).curves(), "x", "y", agg=datashader.count())
    assert counts.max() > 10


def test_junctions_have_a_table_and_are_on_routes():
    drawing = lsqt.bundle([("a.x", "b.x"), ("a.y", "b.y")], hierarchy="path:.")
    route = drawing.route("a.x", "b.x")
    assert len(route) > 2 and set(route[1:-1]) <= set(drawing.junctions.id)
    assert len(drawing.positions) == 4
    assert len(lines(drawing.curves())) == 2


@pytest.mark.parametrize(
    "name", ["a.png", "a.svg", "a.pdf", "a.html", "a.json", "a.csv", "a.graphml", "a.gexf", "a.dot"]
)
def test_files_are_the_programs(name, program):
    Path("saved").mkdir()
    program("export", "sample:flare", "-o", "saved/flare.json")
    is_figure = name.endswith(("png", "svg", "pdf", "html"))
    style = ["--theme", "light", "--size", "400x300", "--color-by", "package"] if is_figure else []
    program("render" if is_figure else "export", "saved/flare.json", "-o", f"saved/{name}", *style)
    lsqt.bundle("saved/flare.json", theme="light", color_by="degree").save(
        name, size=(400, 300), colour_by="package"
    )
    assert Path(name).read_bytes() == Path("saved", name).read_bytes()


def test_saving_refuses_what_it_should():
    Path("edges.csv").write_text("source,target\na,b\n")
    drawing = lsqt.bundle("edges.csv")
    with pytest.raises(ValueError, match="is also an input"):
        drawing.save("edges.csv")
    with pytest.raises(ValueError, match="a.jpg"):
        drawing.save("a.jpg")
    with pytest.raises(TypeError, match="give it to lsqt.bundle"):
        drawing.save("a.png", layout="tidy")
    with pytest.raises(ValueError, match="no positions"):
        lsqt.bundle("edges.csv", layout="none").curves()
    drawing.save("table.txt", to="csv", table="vertices")
    assert list(pd.read_csv("table.txt").id) == ["a", "b"]


def test_the_example_notebook_runs_and_shows_a_page_and_a_picture():
    notebook = nbformat.read(Path(__file__).parent.parent / "example.ipynb", 4)
    nbclient.execute(notebook, timeout=600)
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("srcdoc" in data.get("text/html", "") and "image/png" in data for data in shown)


def test_it_needs_no_library_but_numpy_and_narwhals():
    script = """
import sys
sys.modules.update(dict.fromkeys(["pandas", "polars", "pyarrow", "networkx", "scipy", "matplotlib"]))
import lsqt
drawing = lsqt.bundle([(1, 2), (2, 3), (1, 3)])
assert drawing.edges["source"] == [1, 2, 1] and len(drawing.curves()["x"]) > 9
drawing.save("figure.png", size="30x20")
"""
    subprocess.run([sys.executable, "-c", script], check=True)
    assert matplotlib.image.imread("figure.png").shape == (20, 30, 4)


def test_communities_have_the_modularity_that_networkx_gives_them(novel):
    drawing = lsqt.bundle(novel)
    wanted = nx.community.modularity(novel, drawing.communities)
    assert drawing.stats["communities"]["modularity"] == pytest.approx(wanted, abs=1e-4)


def test_filters_stack_and_reach_tables_curves_and_files(novel):
    nx.set_node_attributes(novel, {vertex: len(vertex) for vertex in novel}, "letters")
    whole = lsqt.bundle(novel)
    part = whole.filtered("letters", at_least=8).filtered("edge.weight", at_most=2)
    long = novel.subgraph(vertex for vertex in novel if len(vertex) >= 8)
    wanted = {frozenset((u, v)) for u, v, weight in long.edges(data="weight") if weight <= 2}
    assert set(map(frozenset, zip(part.edges.source, part.edges.target, strict=True))) == wanted
    assert set(part.vertices.id) == set(long) and len(lines(part.curves())) == len(wanted)
    assert "Valjean" not in str(part.edges.path.tolist() + part.bundles.values.tolist())
    assert part.positions == whole.positions and len(part.filters) == 2
    assert len(part.unfiltered().edges) == len(whole.edges) == novel.number_of_edges()

    part.save("part.graphml")
    assert "Valjean" not in Path("part.graphml").read_text()
    with pytest.warns(lsqt.InputWarning, match="shown="):
        part.save("all.json", shown=False)
    assert [len(lsqt.bundle("all.json", shown=shown).edges) for shown in (True, False)] == [len(wanted), 254]
    with pytest.raises(ValueError, match="letters"):
        whole.filtered("leters", at_least=1)
