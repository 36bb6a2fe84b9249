"""What the benchmark's tables share: the graphs, and how a run is timed."""

import csv
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent

# Each graph's file in the corpus, or its spec for `lsqt generate`.
GRAPHS = {
    "Flare": "paper/flare-imports.json",
    "Poker": "paper/poker.json",
    "Email": "paper/ia-email-univ.mtx",
    "Yeast": "paper/YeastS.net",
    "Wiki": "paper/wiki-Vote.txt",
    "Facebook": "large/facebook_combined.txt.gz",
    "Enron": "large/Email-Enron.txt",
    "Power grid": "large/power.gml",
    "4elt mesh": "large/4elt.graph",
    "64 x 64 grid": "grid:64x64",
    "GitHub": "large/musae_git_edges.csv",
    "LFR": "communities/lfr.csv.gz",
    "Random": "random:2000:20000",
    "Ring of groups": "shapes/ring-of-groups.txt.gz",
    "Grid of groups": "shapes/grid-of-groups.txt.gz",
    "Geometric": "shapes/geometric.txt.gz",
    "Digits": "shapes/digits-knn.txt.gz",
    "Airlines": "maps/airlines.json",
    "Migrations": "maps/migrations.json",
    "Actors": "large/NotreDame_actors.edges.txt.gz",
    "Planted": "communities:100000:1000000:40",
    "Ten million": "powerlaw:1000000:10000000",
    "1000 x 1000 grid": "grid:1000x1000",
    "Cycle": "cycle:1000000",
    "Star": "star:1000000",
    "Complete": "complete:2000",
}
LARGEST = "--largest-component"
#: A job is not run again once its runs have taken this many seconds.
PATIENCE = 2.0

Table = Iterator[list[str]]


@dataclass(frozen=True)
class Run:
    """A finished process."""

    output: str
    seconds: float
    peak_bytes: int


def run(*command: str | Path) -> Run:
    """Runs a command, and ends the script with its message if it fails."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode != 0:
            message = errors.read().decode(errors="replace")
            sys.exit(f"{' '.join(map(str, command))} failed:\n{message}")
        unit = 1 if sys.platform == "darwin" else 1024
        return Run(output.read().decode(), seconds, usage.ru_maxrss * unit)


@dataclass(frozen=True)
class Bench:
    """The program under test, and where its inputs are."""

    lsqt: Path
    corpus: Path | None
    #: Generated inputs, which are kept for the next time.
    cache: Path
    scratch: Path
    repeats: int
    baseline: Path | None

    def graphs(self, *names: str) -> Iterator[tuple[str, Path]]:
        """Those of the named GRAPHS that are at hand."""
        for name in names:
            source = GRAPHS[name]
            if ":" in source:
                path = self.cache / f"{source.replace(':', '-')}.txt"
                if not path.exists():
                    run(self.lsqt, "generate", source, "-o", path)
                yield name, path
            elif self.corpus:
                yield name, self.corpus / source
            else:
                print(f"skipped: {name} needs LSQT_CORPUS", file=sys.stderr)

    def log(self) -> Path:
        """A million rows with times, on the 100,000 edges of a graph with communities."""
        path, edges = self.cache / "log.csv", self.scratch / "pairs.txt"
        if not path.exists():
            run(self.lsqt, "generate", "communities:10000:100000:12", "-o", edges)
            pairs, choose = edges.read_text().replace(" ", ",").splitlines(), random.Random(0).choice
            with (partial := path.with_suffix(".part")).open("w") as out:
                out.write("source,target,time\n")
                out.writelines(f"{choose(pairs)},{moment}\n" for moment in range(1_000_000))
            partial.rename(path)
        return path

    def median(self, measure: Callable[[], dict[str, float]]) -> dict[str, float]:
        """The median of each figure over some runs. A slow job gets fewer."""
        start, samples = time.perf_counter(), [measure()]
        while len(samples) < self.repeats and time.perf_counter() - start < PATIENCE:
            samples.append(measure())
        return {key: statistics.median(sample[key] for sample in samples) for key in samples[0]}

    def seconds(self, work: Callable[[], object]) -> float:
        """How long the work takes, as a median."""

        def once() -> dict[str, float]:
            start = time.perf_counter()
            work()
            return {"seconds": time.perf_counter() - start}

        return self.median(once)["seconds"]

    def traced(self, *arguments: str | Path, program: Path | None = None) -> Counter[str]:
        """The seconds of each stage of a command, with its `whole` seconds and its `peak` bytes."""
        trace = self.scratch / "trace.json"

        def once() -> Any:
            process = run(program or self.lsqt, *arguments, "--trace", trace)
            figures = Counter({"whole": process.seconds, "peak": process.peak_bytes})
            for event in json.loads(trace.read_text())["traceEvents"]:
                figures[event["name"]] += event.get("dur", 0) / 1e6
            return figures

        return Counter(self.median(once))

    def render(self, path: Path, *options: str, program: Path | None = None) -> Counter[str]:
        """The same for `lsqt render` to a PNG."""
        return self.traced("render", path, "-o", self.scratch / "figure.png", *options, program=program)

    def stats(self, path: Path, *options: str) -> Any:
        """What `lsqt stats --json` prints."""
        return json.loads(run(self.lsqt, "stats", path, "--json", *options).output)

    def table(self, path: Path, table: str, layout: str, *options: str) -> list[dict[str, str]]:
        """The rows of one of the tables that `lsqt export` writes."""
        output = self.scratch / "table.csv"
        run(self.lsqt, "export", path, "--layout", layout, "--table", table, "-o", output, *options)
        with output.open(newline="") as rows:
            return list(csv.DictReader(rows))

    def numbered(self, path: Path, *options: str) -> tuple[dict[str, int], list[tuple[int, int]]]:
        """A number from 0 for each id that has an edge, and the edges as lsqt reads them."""
        numbers: dict[str, int] = {}
        rows = self.table(path, "edges", "none", "--tree", "bfs", *options)
        ends = [numbers.setdefault(row[end], len(numbers)) for row in rows for end in ("source", "target")]
        return numbers, list(zip(ends[::2], ends[1::2], strict=True))

    def edges(self, path: Path, *options: str) -> list[tuple[int, int]]:
        return self.numbered(path, *options)[1]

    def drawing(self, path: Path, layout: str) -> tuple[list[tuple[float, float]], list[list[int]]]:
        """Each vertex's position, and the vertices on each edge's route. It leaves drawing.json in scratch."""
        output = self.scratch / "drawing.json"
        run(self.lsqt, "export", path, "--layout", layout, "-o", output)
        saved = json.loads(output.read_text())
        numbers = {node["id"]: number for number, node in enumerate(saved["nodes"])}
        routes = (edge.get("path") or [edge["source"], edge["target"]] for edge in saved["edges"])
        places = [(node["x"], node["y"]) for node in saved["nodes"]]
        return places, [[numbers[vertex] for vertex in route] for route in routes]

    def dot_file(self, edges: list[tuple[int, int]], places: list[tuple[float, float]] | None = None) -> Path:
        """Graphviz's input."""
        lines = [f'{vertex} [pos="{x},{y}"]\n' for vertex, (x, y) in enumerate(places or [])]
        lines += [f"{source} -- {target}\n" for source, target in edges]
        path = self.scratch / "graph.gv"
        path.write_text(f"graph {{ node[shape=point]\n{''.join(lines)}}}\n")
        return path


def figure(value: float) -> str:
    """With two or three significant digits."""
    return f"{value:,.{2 if value < 10 else 1 if value < 100 else 0}f}"


def megabytes(count: float) -> str:
    return f"{count / 1e6:,.{1 if count < 1e7 else 0}f}"


def times(slow: float, fast: float) -> str:
    return f"{slow / fast:,.{1 if slow < 20 * fast else 0}f}"
