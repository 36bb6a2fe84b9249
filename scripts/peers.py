"""The benchmark's tables that time lsqt beside other programs.

docs/performance.md says how to install them.
"""

from collections.abc import Callable
from functools import partial

from measuring import Bench, Table, figure, run, times

WIDTH, HEIGHT = 1600, 1000


def graphviz(bench: Bench) -> Table:
    """From file to PNG, beside sfdp and then mingle. Each is a whole command."""
    yield ["Graph", "Edges", "`lsqt render`", "`sfdp`", "`mingle`", "Times faster than both"]
    placed, mingled = bench.scratch / "placed.gv", bench.scratch / "mingled.gv"
    for name, path in bench.graphs("Flare", "Email", "Yeast", "4elt mesh", "Wiki"):
        edges = bench.edges(path)
        commands = (
            (bench.lsqt, "render", path, "-o", bench.scratch / "figure.png"),
            ("sfdp", "-Goverlap=true", "-o", placed, bench.dot_file(edges)),
            ("mingle", "-o", mingled, placed),
        )
        ours, *theirs = (bench.seconds(partial(run, *command)) for command in commands)
        yield [name, f"{len(edges):,}", *map(figure, (ours, *theirs)), times(sum(theirs), ours)]


def shaded(
    bench: Bench, places: list[tuple[float, float]], routes: list[list[int]]
) -> Callable[[float], None]:
    """Has datashader draw the edges straight, at a width, and write a PNG. A width of 0 is not antialiased."""
    import datashader
    import pandas

    rows = [(*places[route[0]], *places[route[-1]]) for route in routes]
    lines, canvas = pandas.DataFrame(rows, columns=["x0", "y0", "x1", "y1"]), datashader.Canvas(WIDTH, HEIGHT)

    def draw(width: float, count: int | None = None) -> None:
        sums = canvas.line(
            lines[:count], ["x0", "x1"], ["y0", "y1"], datashader.count(), axis=1, line_width=width
        )
        datashader.transfer_functions.shade(sums, how="log").to_pil().save(bench.scratch / "straight.png")

    # It compiles its code at the first call, which is not counted.
    for width in (0, 1):
        draw(width, 10)
    return draw


def straight(bench: Bench) -> Table:
    """From positions to PNG on one thread, beside datashader's straight edges."""
    yield ["Graph", "lsqt, bundled", "lsqt, straight", "datashader", "datashader, not antialiased"]
    for name, path in bench.graphs("Email", "Wiki", "GitHub"):
        draw = shaded(bench, *bench.drawing(path, "auto"))
        # lsqt draws the saved file, so that the positions are the same.
        options = ("--size", f"{WIDTH}x{HEIGHT}", "--threads", "1")
        stages = (
            bench.render(bench.scratch / "drawing.json", *options, *style)
            for style in ([], ["--strength", "0"])
        )
        ours = [seconds["style"] + seconds["draw and write"] for seconds in stages]
        yield [name, *map(figure, (*ours, *(bench.seconds(partial(draw, width)) for width in (1, 0))))]


def measures(bench: Bench) -> Table:
    """Measures of vertices beside igraph's, both without directions."""
    import igraph

    yield ["Measure", "Graph", "lsqt", "lsqt, one thread", "igraph"]
    jobs = {
        "Wiki": {"betweenness": "betweenness"},
        "Actors": {"pagerank": "pagerank", "core": "coreness", "clustering": "transitivity_local_undirected"},
    }
    for name, path in bench.graphs(*jobs):
        graph = igraph.Graph(bench.edges(path))
        command = (
            "stats",
            path,
            "--direction",
            "undirected",
            "--tree",
            "bfs",
            "--measures",
            ",".join(jobs[name]),
        )
        ours = [bench.traced(*command, *threads) for threads in ([], ["--threads", "1"])]
        for measure, method in jobs[name].items():
            seconds = *(stages[measure] for stages in ours), bench.seconds(getattr(graph, method))
            yield [f"`{measure}`", name, *map(figure, seconds)]
