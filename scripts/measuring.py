"""What the benchmark's tables share: the graphs, and how a run is timed."""

import csv
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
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
    "8 x 8 grid": "grid:8x8",
    "64 x 64 grid": "grid:64x64",
}
# The paper's Table 2: seconds for the tree, the bundles and the drawing.
PAPER_SECONDS = {
    "Flare": (0.022, 0.005, 0.032),
    "Poker": (0.082, 0.026, 0.108),
    "Email": (0.180, 0.053, 0.283),
    "Yeast": (0.247, 0.070, 0.342),
    "Wiki": (4.275, 1.010, 2.782),
}
ACTORS = "large/NotreDame_actors.edges.txt.gz"
LARGE_GRAPHS = [
    "powerlaw:100000:1000000",
    "powerlaw:1000000:10000000",
    ACTORS,
    "grid:1000x1000",
    "path:1000000",
    "cycle:1000000",
    "star:1000000",
    "complete:2000",
]
# The paper measures each graph's largest component.
LARGEST = "--largest-component"

STAGES = ["read", "number", "communities", "tree", "bundle", "layout", "style", "draw and write"]

Table = Iterator[list[str]]


@dataclass(frozen=True)
class Run:
    """A finished process."""

    output: str
    seconds: float
    peak_bytes: int
    cpu_seconds: float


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
        return Run(output.read().decode(), seconds, usage.ru_maxrss * unit, usage.ru_utime + usage.ru_stime)


@dataclass(frozen=True)
class Bench:
    """The program under test, and where its inputs are."""

    lsqt: Path
    corpus: Path | None
    scratch: Path
    repeats: int
    baseline: Path | None

    def graph(self, source: str) -> Path | None:
        """The file for a spec or a path in the corpus; None if there is no corpus."""
        if ":" not in source:
            if self.corpus is None:
                print(f"skipped: {source} needs LSQT_CORPUS", file=sys.stderr)
            return self.corpus and self.corpus / source
        path = self.scratch / f"{source.replace(':', '-')}.txt"
        if not path.exists():
            run(self.lsqt, "generate", source, "-o", path)
        return path

    def graphs(self, *names: str) -> Iterator[tuple[str, Path]]:
        """Those of the named GRAPHS that are at hand."""
        for name in names:
            if path := self.graph(GRAPHS[name]):
                yield name, path

    def stats(self, path: Path, *options: str) -> Any:
        """What `lsqt stats --json` prints."""
        return json.loads(run(self.lsqt, "stats", path, "--json", *options).output)

    def export(self, path: Path, table: str, layout: str, *options: str) -> Run:
        """Writes one CSV table to TABLE.csv in the scratch folder."""
        output = ("--table", table, "-o", self.scratch / f"{table}.csv")
        return run(self.lsqt, "export", path, "--layout", layout, *output, *options)

    def stages(self, path: Path, *options: str, repeats: int = 0) -> dict[str, float]:
        """Median seconds of each stage from the file to a PNG, by `--trace`."""
        trace, picture = self.scratch / "trace.json", self.scratch / "figure.png"
        samples = []
        for _ in range(repeats or self.repeats):
            run(self.lsqt, "render", path, "-o", picture, "--trace", trace, *options)
            events = json.loads(trace.read_text())["traceEvents"]
            spent = [(event["name"], event.get("dur", 0) / 1e6) for event in events]
            samples.append({stage: sum(time for name, time in spent if name == stage) for stage in STAGES})
        return dict(medians(samples))

    def frames(self, path: Path, *options: str) -> Any:
        """What `lsqt bench --json` prints. It repeats each measure itself."""
        return json.loads(run(self.lsqt, "bench", path, "--json", *options).output)

    def dot_file(self, path: Path, *, backbone_only: bool) -> Path:
        """The largest component, or its backbone, as Graphviz's input."""
        self.export(path, "edges", "none", LARGEST)
        dot = self.scratch / ("backbone.gv" if backbone_only else "graph.gv")
        edges = self.scratch / "edges.csv"
        numbers: dict[str, int] = {}
        with edges.open(newline="") as rows, dot.open("w") as out:
            out.write("graph { node[shape=point]\n")
            for row in csv.DictReader(rows):
                if row["backbone"] == "true" or not backbone_only:
                    a, b = (numbers.setdefault(row[end], len(numbers)) for end in ("source", "target"))
                    out.write(f"{a} -- {b}\n")
            out.write("}\n")
        return dot


def medians(reports: list[Any]) -> Any:
    """Reports of one shape, as one."""
    first = reports[0]
    if isinstance(first, dict):
        return {key: medians([report[key] for report in reports]) for key in first}
    return statistics.median(reports) if isinstance(first, float) else first


def ms(seconds: float) -> str:
    return f"{seconds * 1000:,.{1 if seconds < 0.1 else 0}f}"


def times(slow: float, fast: float) -> str:
    if fast <= 0:
        return "-"
    return f"{slow / fast:,.{1 if slow < 20 * fast else 0}f}"
