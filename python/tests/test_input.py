import inspect
import json
import re
import subprocess
import sys
from pathlib import Path

import igraph
import lsqt
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse

FRAMES = [pd.DataFrame, pl.DataFrame, pa.table]


def exported(drawing):
    drawing.save("own.json")
    return json.loads(Path("own.json").read_text())


def untimed(stats):
    return {key: value for key, value in stats.items() if key != "seconds"}


@pytest.mark.parametrize("make", FRAMES)
@pytest.mark.parametrize("numbered", [False, True])
def test_a_frame_gives_what_the_program_gives_for_its_file(make, numbered, novel, program):
    graph = nx.convert_node_labels_to_integers(novel) if numbered else novel
    edges = nx.to_pandas_edgelist(graph)[["weight", "target", "source"]]
    edges["kind"] = ["odd" if weight % 2 else "even" for weight in edges.weight]
    nodes = pd.DataFrame({"id": list(graph), "friends": [d for _, d in graph.degree]})
    edges.to_csv("edges.csv", index=False)
    nodes.to_csv("nodes.csv", index=False)
    frames = (make(frame.to_dict("list")) for frame in (edges, nodes))
    drawing = lsqt.bundle(*frames, seed=3, min_weight=2)

    words = ["edges.csv", "--nodes", "nodes.csv", "--seed", "3", "--min-weight", "2"]
    assert exported(drawing) == program("export", *words, "-o", "-")
    assert untimed(drawing.stats) == untimed(program("stats", *words, "--json"))
    assert type(drawing.edges) is type(make({}))
    assert set(drawing.positions) == set(graph)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_gives_what_the_program_gives_for_its_file(kind, program):
    graph = kind(nx.gnm_random_graph(40, 150, seed=1, directed=True))
    graph.add_edges_from([(0, 0), (1, 2), (1, 2), (2, 1)])
    graph.add_node(99, team="none", tags=["a", "b"])
    for number, (_, _, data) in enumerate(graph.edges(data=True)):
        data.update(weight=1 + number % 3, year=2000 + number)
    data = nx.node_link_data(graph, edges="edges")
    for edge in data["edges"]:
        edge.pop("key", None)
    Path("graph.json").write_text(json.dumps(data))
    assert exported(lsqt.bundle(graph)) == program("export", "graph.json", "-o", "-")


def test_views_of_a_graph_are_read_as_graphs(novel):
    view = novel.subgraph(list(novel)[:30])
    assert lsqt.bundle(view).stats["edges"] == view.number_of_edges()


def test_ids_keep_their_types():
    graph = nx.grid_2d_graph(4, 4)
    nx.add_cycle(graph, [(0, 0), 1, "1", 2.5, frozenset("a"), 10**30, (0, 1)])
    drawing = lsqt.bundle(graph, root=(0, 0))
    assert list(drawing.vertices.id) == list(drawing.positions) == list(graph)
    ends = zip(drawing.edges.source, drawing.edges.target, strict=True)
    assert list(ends) == list(graph.edges)
    assert drawing.route("1", 1)[0] == "1"
    drawing.save("lit.png", highlight=(1, 1), size=(200, 200))


def test_ids_survive_the_loss_of_other_vertices():
    drawing = lsqt.bundle(np.array([[7, 8], [-1, 2**40], [2**40, 5]]), largest_component=True)
    assert list(drawing.positions) == [-1, 2**40, 5]
    assert set(drawing.vertices.parent) == {None, 2**40}


def test_igraph_goes_by_names_or_indices(novel):
    graph = igraph.Graph.from_networkx(novel)
    assert list(lsqt.bundle(graph).positions) == list(range(77))
    graph.vs["name"] = graph.vs["_nx_name"]
    assert untimed(lsqt.bundle(graph).stats) == untimed(lsqt.bundle(novel).stats)
    assert "direction" in lsqt.bundle(igraph.Graph([(0, 1), (1, 2)], directed=True)).edges


def test_an_array_gives_what_the_program_gives_for_its_file(program):
    edges = np.random.default_rng(0).integers(0, 50, (300, 2))
    np.savetxt("edges.txt", edges, "%d")
    wanted = program("export", "edges.txt", "-o", "-")
    for form in (edges, edges.astype(np.uint8), np.asfortranarray(edges), edges.astype(str), edges.tolist()):
        assert exported(lsqt.bundle(form)) == wanted
    assert exported(lsqt.bundle(Path("edges.txt"))) == wanted


def test_a_symmetric_matrix_counts_each_weight_once(novel):
    drawing = lsqt.bundle(nx.to_scipy_sparse_array(novel))
    assert drawing.edges.weight.sum() == novel.size("weight")
    assert "direction" not in drawing.edges


def test_a_rectangular_matrix_is_bipartite():
    drawing = lsqt.bundle(scipy.sparse.csr_matrix([[1, 0, 1], [0, 1, 1]]))
    assert list(drawing.vertices.side) == ["row"] * 2 + ["column"] * 3
    assert drawing.edges[["source", "target"]].values.tolist() == [[0, 2], [0, 4], [1, 3], [1, 4]]


def test_bipartite_keeps_equal_ids_apart():
    drawing = lsqt.bundle(pd.DataFrame({"user": [1, 2], "film": [1, 1]}), bipartite=True)
    assert list(drawing.positions) == [("source", 1), ("target", 1), ("source", 2)]


def test_a_vertex_table_may_be_indexed_by_id_and_add_vertices():
    edges = pd.DataFrame({"source": [0, 1], "target": [1, 2]})
    nodes = pd.DataFrame({"x": [0.0, 1, 2, 3], "y": [5.0, 7, 6, 9]})
    positions = lsqt.bundle(edges, nodes, layout="input").positions
    assert positions == {0: (0, 5), 1: (1, 7), 2: (2, 6), 3: (3, 9)}


@pytest.mark.parametrize("make", FRAMES)
@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        ({"source": ["a", None], "target": ["b", "c"]}, {}, "row 1: the source is missing"),
        ({"source": [1, 2, 3], "target": [2, 3, None]}, {}, "row 2: the target is missing"),
        (
            {"a": [1, 2], "b": [2, 3], "c": ["1", "x"]},
            {"source": "a", "target": "b", "weight": "c"},
            'row 1.*"x".*not a number',
        ),
        ({"a": [1], "b": [2]}, {"source": "z"}, 'source= names "z"'),
        ({"a": [1]}, {}, "a column for each end"),
    ],
)
def test_a_bad_frame_names_the_row_and_cause(make, columns, options, message):
    with pytest.raises(ValueError, match=message):
        lsqt.bundle(make(columns), **options)


@pytest.mark.parametrize(
    ("graph", "options", "error", "message"),
    [
        ("absent.csv", {}, FileNotFoundError, "absent.csv"),
        (42, {}, TypeError, "not int"),
        (np.zeros((5, 5)), {}, ValueError, r"\(m, 2\)"),
        ([(1, 2), (3,)], {}, ValueError, "row 1"),
        ([(1, 2), ([3], 4)], {}, TypeError, "row 1.*not hashable"),
        (nx.Graph(), {}, ValueError, "no vertices"),
        (nx.Graph([(1, 2, {"w": "x"})]), {"weight": "w"}, ValueError, 'from "1" to "2"'),
        ([(1, 2)], {"layuot": "tidy"}, TypeError, "did you mean 'layout'"),
        ([(1, 2)], {"layout": "spiral"}, ValueError, "spiral.*layout="),
        ([(1, 2)], {"pos": {1: (0, 0), 2: (1, np.nan)}}, ValueError, r"pos\[2\]"),
        ([(1, 2)], {"pos": {5: (0, 0)}}, ValueError, "none of the graph's vertices"),
        (
            [(1, 2)],
            {"nodes": pd.DataFrame({"id": [1, 2], "lon": [0, 0], "lat": [0, 99]})},
            ValueError,
            "^nodes, row 1: ",
        ),
    ],
)
def test_bad_input_raises_an_ordinary_exception(graph, options, error, message):
    with pytest.raises(error, match=message):
        lsqt.bundle(graph, **options)


def test_warnings_are_pythons_and_point_at_the_caller():
    with pytest.warns(lsqt.InputWarning, match="no position for 1 vertex") as caught:
        lsqt.bundle([(1, 2), (2, 3)], pos={1: (0, 0), 2: (1, 1)})
    assert caught[0].filename == __file__


def test_every_flag_is_a_keyword_with_its_help():
    keywords = inspect.signature(lsqt.bundle).parameters
    for command in ("render", "export", "stats", "view"):
        text = subprocess.check_output([sys.executable, "-m", "lsqt", command, "--help"], text=True)
        flags = set(re.findall(r"^ +(?:-\w, )?--([a-z-]+)", text, re.MULTILINE))
        assert len(flags) > 10
        for flag in flags - {"help", "output", "json"}:
            assert flag.replace("-", "_") in keywords
            assert f" {flag.replace('-', '_')}: " in lsqt.bundle.__doc__


def test_a_name_in_a_list_may_hold_a_comma():
    lsqt.bundle([("Smith, J", "b")]).save("a.svg", labels=False, label_vertices=["Smith, J"])
    assert ">Smith, J<" in Path("a.svg").read_text()
