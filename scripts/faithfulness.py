"""The benchmark's table of how true a layout is to its graph."""

import csv
import json
import random
import re
import shutil
import sys
from typing import Any

from measuring import GRAPHS, LARGEST, Bench, Table, run

SOURCES = {
    **{name: GRAPHS[name] for name in ("Email", "Wiki", "Facebook")},
    "Ring of groups": "shapes/ring-of-groups.txt.gz",
    "Grid of groups": "shapes/grid-of-groups.txt.gz",
    **{name: GRAPHS[name] for name in ("Power grid", "4elt mesh", "64 x 64 grid")},
    "Geometric": "shapes/geometric.txt.gz",
    "Digits": "shapes/digits-knn.txt.gz",
}


def measures(graph: Any, positions: dict[str, tuple[float, float]]) -> tuple[float, float, float]:
    """Distance, neighbours and fill, as docs/performance.md defines them, for an igraph graph."""
    import numpy
    from scipy.spatial import KDTree, distance_matrix
    from scipy.stats import spearmanr

    points = numpy.array([positions[name] for name in graph.vs["name"]])
    sample = random.Random(0).sample(range(len(points)), min(len(points), 2000))
    hops = numpy.array(graph.distances(sample[:100]))
    distance = spearmanr(hops[hops > 0], distance_matrix(points[sample[:100]], points)[hops > 0])[0]

    tree = KDTree(points)

    def jaccard(vertex: int) -> float:
        joined = set(graph.neighbors(vertex))
        nearest = set(tree.query(points[vertex], len(joined) + 1)[1]) - {vertex}
        return len(joined & nearest) / len(joined | nearest)

    corner, page = points.min(axis=0), numpy.array([32, 20])
    cell = ((points.max(axis=0) - corner) / page).max() * (1 + 1e-9)
    used = {tuple(place) for place in ((points - corner) // cell).tolist()}
    return distance, sum(map(jaccard, sample)) / len(sample), len(used) / page.prod()


def layouts(bench: Bench) -> Table:
    """How well `--layout auto` and sfdp keep distances and neighbours, and use the page."""
    import igraph

    yield ["Graph", "Layout", "Distance", "Neighbours", "Fill", "Seconds", "`through`", "With `force`"]
    if not shutil.which("sfdp"):
        print("skipped: Graphviz's sfdp is not installed", file=sys.stderr)
        return
    for name, source in SOURCES.items():
        if not (path := bench.graph(source)):
            continue
        # Both programs read the same numbered edges.
        dot = bench.dot_file(path, backbone_only=False)
        graph = igraph.Graph.TupleList(re.findall(r"(\d+) -- (\d+)", dot.read_text()))
        ours, theirs = bench.export(dot, "vertices", "auto"), run("sfdp", "-Goverlap=true", "-Tjson0", dot)
        with (bench.scratch / "vertices.csv").open(newline="") as rows:
            placed = {row["id"]: (float(row["x"]), float(row["y"])) for row in csv.DictReader(rows)}
        nodes = [(node["name"], *node["pos"].split(",")) for node in json.loads(theirs.output)["objects"]]
        figures = zip(
            (*measures(graph, placed), ours.cpu_seconds),
            (*measures(graph, {id: (float(x), float(y)) for id, x, y in nodes}), theirs.cpu_seconds),
            strict=True,
        )
        drawings = [bench.stats(path, LARGEST, "--layout", kind)["drawing"] for kind in ("auto", "force")]
        yield [
            *(name, f"`{drawings[0]['layout']}`"),
            *(f"{own:.2f} / {other:.2f}" for own, other in figures),
            *(f"{drawing['through']:.2f}" if "through" in drawing else "" for drawing in drawings),
        ]
