"""The benchmark's tables of how true a drawing is to its graph. Nothing here is timed."""

import json
import math
import random
import re
import statistics
from itertools import pairwise
from typing import Any

from measuring import LARGEST, Bench, Table, run

Point = tuple[float, float]
Line = list[Point]
INK_PIXELS = 1600


def stretch(bench: Bench) -> Table:
    """Average stretch by default, and of each kind of tree with no communities."""
    trees = [[], *(["--tree", kind] for kind in ("refined", "akpw", "bfs"))]
    yield ["Graph", "Default", "`refined`", "`akpw`", "`bfs`"]
    for name, path in bench.graphs(
        "Flare", "Poker", "Email", "Yeast", "Wiki", "Facebook", "Enron", "4elt mesh"
    ):
        results = (bench.stats(path, LARGEST, *(tree or ["--layout", "auto"])) for tree in trees)
        yield [name, *(f"{result['average_stretch']:.2f}" for result in results)]


def communities(bench: Bench) -> Table:
    """The modularity of the communities, beside that of igraph's Leiden."""
    import igraph

    yield ["Graph", "Communities", "Modularity", "igraph's", "By chance"]
    for name, path in bench.graphs("Email", "Wiki", "Facebook", "GitHub", "LFR", "Random"):
        found = bench.stats(path, LARGEST)["communities"]
        random.seed(0)
        theirs = igraph.Graph(bench.edges(path, LARGEST)).community_leiden("modularity").modularity
        scores = found["modularity"], theirs, found["chance_modularity"]
        yield [name, str(found["count"]) if found["used"] else "none", *(f"{score:.3f}" for score in scores)]


def measures(graph: Any, positions: dict[int, Point]) -> tuple[float, float, float]:
    """Distance, neighbours and fill, as docs/performance.md defines them, for an igraph graph."""
    import numpy
    from scipy.spatial import KDTree, distance_matrix
    from scipy.stats import spearmanr

    points = numpy.array([positions[vertex] for vertex in range(graph.vcount())])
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

    yield ["Graph", "Layout", "Distance", "Neighbours", "Fill", "Through"]
    hairballs = ("Email", "Wiki", "Facebook", "Ring of groups")
    for name, path in bench.graphs(*hairballs, "Power grid", "4elt mesh", "Geometric", "Digits"):
        numbers, edges = bench.numbered(path, LARGEST)
        graph, dot = igraph.Graph(edges), bench.dot_file(edges)
        rows = bench.table(path, "vertices", "auto", LARGEST)
        ours = {numbers[row["id"]]: (float(row["x"]), float(row["y"])) for row in rows}
        nodes = json.loads(run("sfdp", "-Goverlap=true", "-Tjson0", dot).output)["objects"]
        theirs = {int(node["name"]): points_in(node["pos"])[0] for node in nodes}
        figures = zip(measures(graph, ours), measures(graph, theirs), strict=True)
        drawing = bench.stats(path, LARGEST, "--layout", "auto")["drawing"]
        yield [
            *(name, f"`{drawing['layout']}`"),
            *(f"{own:.2f} / {other:.2f}" for own, other in figures),
            f"{drawing['through']:.2f}" if "through" in drawing else "",
        ]


def points_in(text: str) -> Line:
    """The points in one of Graphviz's attributes."""
    return [(float(x), float(y)) for x, y in re.findall(r"([^ ,]+),([^ ,]+)", text)]


def spline(route: Line, steps: int = 8) -> Line:
    """The curve that lsqt draws along a route: a quadratic B-spline."""
    line = route[:1]
    for before, at, after in zip(route, route[1:], route[2:], strict=False):
        for t in (step / steps for step in range(steps + 1)):
            back, on = (1 - t) ** 2 / 2, t**2 / 2
            x, y = (b + back * (a - b) + on * (c - b) for a, b, c in zip(before, at, after, strict=True))
            line.append((x, y))
    return line + route[-1:]


def hammered(places: Line, edges: list[tuple[int, int]]) -> list[Line]:
    """datashader's bundling of a graph at its positions."""
    import pandas
    from datashader.bundling import hammer_bundle

    frames = (
        pandas.DataFrame(places, columns=["x", "y"]),
        pandas.DataFrame(edges, columns=["source", "target"]),
    )
    lines: list[Line] = [[]]
    for x, y in hammer_bundle(*frames)[["x", "y"]].values:
        if math.isnan(x):
            lines.append([])
        else:
            lines[-1].append((x, y))
    return [line for line in lines if line]


def quality(lines: list[Line]) -> str:
    """The mean of length over distance, and the pixels inked over those that straight edges ink."""
    from PIL import Image, ImageDraw

    lines = [line for line in lines if line[0] != line[-1]]
    straight = [[line[0], line[-1]] for line in lines]
    xs, ys = zip(*(point for line in straight for point in line), strict=True)
    left, top = min(xs), min(ys)
    scale = (INK_PIXELS - 1) / max(max(xs) - left, max(ys) - top)

    def ink(lines: list[Line]) -> int:
        image = Image.new("1", (INK_PIXELS, INK_PIXELS))
        for line in lines:
            ImageDraw.Draw(image).line([((x - left) * scale, (y - top) * scale) for x, y in line], 1)
        return INK_PIXELS**2 - int(image.histogram()[0])

    ratios = (
        sum(math.dist(*step) for step in pairwise(line)) / math.dist(line[0], line[-1]) for line in lines
    )
    return f"{statistics.mean(ratios):.2f} / {ink(lines) / ink(straight):.2f}"


def maps(bench: Bench) -> Table:
    """Distortion / ink of `--layout map`, mingle and datashader, at the same positions."""
    yield ["Graph", "lsqt", "`mingle`", "`hammer_bundle`"]
    for name, path in bench.graphs("Airlines", "Migrations"):
        places, routes = bench.drawing(path, "map")
        edges = [(route[0], route[-1]) for route in routes]
        mingled = run("mingle", bench.dot_file(edges, places)).output.replace("\\\n", "")
        drawings = (
            [spline([places[vertex] for vertex in route]) for route in routes],
            [points_in(route) for route in re.findall(r'--[^]]*?pos="([^"]*)"', mingled)],
            hammered(places, edges),
        )
        yield [name, *map(quality, drawings)]
