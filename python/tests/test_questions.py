from collections import Counter
from pathlib import Path

import lsqt
import networkx as nx
import numpy as np
import pytest


def random_graph(kind, weighted):
    graph = nx.gnm_random_graph(150, 420, seed=7, directed=kind is nx.DiGraph)
    graph.add_edges_from([(v, u) for u, v in list(graph.edges)[::5]] + [("far", "away")])
    graph.add_node("alone")
    for number, (_, _, data) in enumerate(graph.edges(data=True) if weighted else ()):
        data["weight"] = 0.5 + number % 7
    return graph


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("weighted", [False, True])
def test_measures_are_those_of_networkx(kind, weighted):
    graph = random_graph(kind, weighted)
    drawing, plain = lsqt.bundle(graph, layout="none"), nx.Graph(graph)
    wanted = {
        "degree": dict(plain.degree),
        "strength": dict((graph if weighted else plain).degree(weight="weight")),
        "pagerank": nx.pagerank(graph, tol=1e-13, max_iter=1000),
        "betweenness": nx.betweenness_centrality(graph),
        "core": nx.core_number(plain),
        "clustering": nx.clustering(plain),
    }
    if graph.is_directed():
        wanted |= {"in-degree": dict(graph.in_degree), "out-degree": dict(graph.out_degree)}
    for name, values in wanted.items():
        assert drawing.measure(name) == pytest.approx(values, abs=1e-9), name


def test_bridging_and_bridges_follow_the_communities(novel):
    drawing = lsqt.bundle(novel, measures=["bridging"])
    group = {vertex: number for number, members in enumerate(drawing.communities) for vertex in members}
    ties = {vertex: Counter(group[other] for other in novel[vertex]) for vertex in novel}
    wanted = [1 - sum((count / novel.degree[v]) ** 2 for count in ties[v].values()) for v in novel]
    assert list(drawing.vertices.lsqt_bridging) == pytest.approx(wanted)
    bridges = drawing.bridges(0, 1)
    assert bridges == {v: ties[v][1 - group[v]] for v in novel if group[v] < 2 and ties[v][1 - group[v]]}
    assert bridges and list(bridges.values()) == sorted(bridges.values(), reverse=True)


def test_an_estimate_says_so():
    drawing = lsqt.bundle(np.array([(0, leaf) for leaf in range(1, 40_000)]), layout="none")
    with pytest.warns(lsqt.InputWarning, match="betweenness is estimated"):
        assert drawing.measure("betweenness")[0] == pytest.approx(1, abs=0.01)
    drawing.save("a.csv", table="vertices", measures="betweenness")
    assert "lsqt_betweenness_estimated" in Path("a.csv").read_text()


@pytest.mark.parametrize("follow", ["out", "in", "both"])
def test_paths_and_neighbourhoods_are_those_of_networkx(follow):
    graph = random_graph(nx.DiGraph, weighted=False)
    walked = {"out": graph, "in": graph.reverse(), "both": nx.Graph(graph)}[follow]
    drawing, lengths = lsqt.bundle(graph, layout="none"), nx.shortest_path_length(walked, 0)
    for end in list(graph)[::8]:
        path = drawing.path(0, end, follow=follow)
        assert (path and len(path) - 1) == lengths.get(end) and (not path or nx.is_path(walked, path))
    near = nx.ego_graph(walked, 0, 2)
    around = lsqt.bundle(graph, around=0, steps=2, follow=follow)
    for part in (around, drawing.alone(drawing.within(0, 2, follow=follow))):
        assert set(part.vertices.id) == set(near) and len(part.edges) == nx.Graph(near).number_of_edges()


def test_a_filtered_drawing_is_measured_walked_and_opened_by_what_it_shows(novel):
    kept = [vertex for vertex, core in nx.core_number(novel).items() if core >= 3]
    graph = nx.Graph(novel.subgraph(kept))
    graph.remove_edges_from([(u, v) for u, v, weight in graph.edges(data="weight") if weight < 2])
    part = lsqt.bundle(novel).filtered("core", at_least=3).filtered("edge.weight", at_least=2)
    assert part.measure("betweenness") == pytest.approx(nx.betweenness_centrality(graph))
    assert set(part.within("Valjean", 2)) == set(nx.ego_graph(graph, "Valjean", 2))
    assert part.path("Valjean", "Napoleon") is None
    opened = part.alone(layout="radial")
    assert set(opened.positions) == set(graph) and len(opened.edges) == graph.number_of_edges()


def test_conditions_groups_and_a_lit_path_are_keywords():
    club = nx.karate_club_graph()
    officers = lsqt.bundle(club, where=["club = Officer", "degree > 2"])
    assert set(officers.positions) == {
        v for v in club if club.nodes[v]["club"] == "Officer" and club.degree[v] > 2
    }
    groups = lsqt.bundle(club, collapse="club")
    one_side = [vertex for vertex in club if club.nodes[vertex]["club"] == "Officer"]
    assert list(groups.edges.weight) == [nx.cut_size(club, one_side, weight="weight")]
    lsqt.bundle(club).save("a.svg", path=(16, 25), labels=False, legend=False)
    assert ">16<" in Path("a.svg").read_text() and ">33<" not in Path("a.svg").read_text()


def test_hallmarks_are_the_values_that_mark_a_group_and_no_others():
    graph, random = nx.path_graph(400), np.random.default_rng(1)
    for vertex, data in graph.nodes(data=True):
        data.update({f"noise {number}": int(random.integers(4)) for number in range(10)})
        data.update(name=str(vertex), team="red" if vertex < 80 or vertex >= 370 else "blue")
    drawing = lsqt.bundle(graph, layout="none")
    assert drawing.hallmarks(range(100)) == [
        {"attribute": "team", "value": "red", "inside": 0.8, "outside": 0.1}
    ]
    assert drawing.hallmarks(graph) == drawing.hallmarks([]) == []
