"""The benchmark's tables that need more than Graphviz.

docs/performance.md says how to install what they import.
"""

import json
import math
import re
import statistics
import time
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

from measuring import GRAPHS, LARGE_GRAPHS, LARGEST, ROOT, Bench, Table, medians, ms, run

Line = list[tuple[float, float]]
INK_PIXELS = 1600


def timed(bench: Bench, work: Callable[[], object]) -> float:
    """The median seconds of some runs."""

    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return statistics.median(once() for _ in range(bench.repeats))


def communities(bench: Bench) -> Table:
    """Detection with its test against chance, beside igraph's Leiden alone at two iterations."""
    import igraph

    yield ["Graph", "Used", "Modularity", "igraph's", "By chance", "ms", "igraph's", "Stretch", "With none"]
    sources = {name: GRAPHS[name] for name in ("Email", "Wiki", "Facebook")}
    sources |= {"GitHub": "large/musae_git_edges.csv", "LFR": "communities/lfr.csv.gz"}
    for name, source in (sources | {"Random": "random:2000:20000"}).items():
        if not (path := bench.graph(source)):
            continue
        ours = medians([bench.stats(path, LARGEST) for _ in range(bench.repeats)])
        pairs = re.findall(r"(\d+) -- (\d+)", bench.dot_file(path, backbone_only=False).read_text())
        leiden = partial(igraph.Graph([(int(a), int(b)) for a, b in pairs]).community_leiden, "modularity")
        found, plain = ours["communities"], bench.stats(path, LARGEST, "--communities", "none")
        scores = found["modularity"], leiden().modularity, found["chance_modularity"]
        yield [
            *(name, str(found["count"]) if found["used"] else "none"),
            *(f"{score:.3f}" for score in scores),
            *(ms(ours["seconds"]["communities"]), ms(timed(bench, leiden))),
            *(f"{stats['average_stretch']:.2f}" for stats in (ours, plain)),
        ]


def lines_of(curves: Any) -> list[Line]:
    """The lines in a frame of x and y that has NaN between them."""
    lines: list[Line] = [[]]
    for x, y in zip(curves.x, curves.y, strict=True):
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


def hammer(drawing: Any) -> Callable[[], Any]:
    """datashader's bundling of a drawing's graph at its positions, once it has compiled its code."""
    import pandas
    from datashader.bundling import hammer_bundle

    nodes = pandas.DataFrame.from_dict(drawing.positions, "index", columns=["x", "y"])
    edges = drawing.edges[["source", "target"]]
    hammer_bundle(nodes, edges[:10])
    return partial(hammer_bundle, nodes, edges)


def maps(bench: Bench) -> Table:
    """Distortion / ink, and milliseconds, of `--layout map`, mingle and datashader."""
    import lsqt

    yield ["Graph", "lsqt", "ms", "`mingle`", "ms", "`hammer_bundle`", "ms"]
    for name in ("Airlines", "Migrations"):
        if not (path := bench.graph(f"maps/{name.lower()}.json")):
            continue
        drawing = lsqt.bundle(path, layout="map")
        seconds = medians([bench.stats(path, "--layout", "map")["seconds"] for _ in range(bench.repeats)])
        placed = "".join(f'"{id}" [pos="{x},{y}"]\n' for id, (x, y) in drawing.positions.items())
        edges = "".join(f'"{a}" -- "{b}"\n' for a, b in drawing.edges[["source", "target"]].values)
        (dot := bench.scratch / "map.gv").write_text(f"graph {{ node[shape=point]\n{placed}{edges}}}")
        mingled = run("mingle", dot)
        routes = re.findall(r'--[^]]*?pos="([^"]*)"', mingled.output.replace("\\\n", ""))
        lines = [
            [(float(x), float(y)) for x, y in re.findall(r"([^ ,]+),([^ ,]+)", route)] for route in routes
        ]
        theirs = hammer(drawing)
        yield [
            *(name, quality(lines_of(drawing.curves())), ms(seconds["tree"] + seconds["bundle"])),
            *(quality(lines), ms(mingled.seconds)),
            *(quality(lines_of(theirs())), ms(timed(bench, theirs))),
        ]


def page(bench: Bench) -> Table:
    """Wiki as a page, beside sigma.js and cosmos.gl in the same Chromium, in milliseconds."""
    yield ["Viewer", "First picture", "Exact frame", "Hover"]
    for _, path in bench.graphs("Wiki"):
        html, export = bench.scratch / "page.html", bench.scratch / "page.json"
        run(bench.lsqt, "render", path, "-o", html, "--size", "1280x720")
        run(bench.lsqt, "export", path, "-o", export)
        runs = json.loads(run("node", ROOT / "web/bench/compare.js", html, export, str(bench.repeats)).output)
        for name, times in runs.items():
            size = f", {html.stat().st_size / 1e6:.1f} MB" * name.startswith("lsqt")
            figures = (statistics.median(each[key] for each in times) for key in ("first", "frame", "hover"))
            yield [name + size, *(f"{figure:,.0f}" for figure in figures)]


def python(bench: Bench) -> Table:
    """What the Python package adds to the pipeline, and Wiki beside datashader, in milliseconds."""
    import lsqt
    import networkx
    import pandas

    yield ["Job", "lsqt", "Beside", "Which takes"]
    path = bench.graph(LARGE_GRAPHS[0])
    assert path
    frame = pandas.read_csv(path, sep=r"\s+", comment="#", names=["source", "target"])
    graph = networkx.from_pandas_edgelist(frame)

    def added(source: Any) -> tuple[float, float]:
        start = time.perf_counter()
        drawing = lsqt.bundle(source, layout="none")
        whole, seconds = time.perf_counter() - start, drawing.stats["seconds"]
        # Merging edges is the pipeline's work for any input, but is counted as taking the graph in.
        own = sum(seconds.values()) - seconds["read"]
        return whole - own, own

    for name, source in (("array", frame.to_numpy()), ("data frame", frame), ("NetworkX graph", graph)):
        extra, own = map(statistics.median, zip(*(added(source) for _ in range(bench.repeats)), strict=True))
        beside = ("the pipeline", ms(own))
        if source is graph:
            beside = (
                "`list(graph.edges(data=True))`",
                ms(timed(bench, lambda: list(graph.edges(data=True)))),
            )
        yield [f"Taking in a million-edge {name}", ms(extra), *beside]
    if wiki := bench.graph(GRAPHS["Wiki"]):
        drawing = lsqt.bundle(wiki)
        edges = drawing.edges[["source", "target"]]
        ours = timed(bench, lambda: lsqt.bundle(edges, pos=drawing.positions).curves())
        yield [
            "Wiki's curves at given positions",
            ms(ours),
            "`hammer_bundle`",
            ms(timed(bench, hammer(drawing))),
        ]
