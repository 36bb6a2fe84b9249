#!/usr/bin/env python3
"""Measures lsqt, beside Graphviz's sfdp and mingle, and prints the tables of docs/performance.md.

LSQT_CORPUS names the folder of published graphs; without it, their rows are left out.
To add a table, write a function that yields its header and rows, and list it in SECTIONS.
"""

import argparse
import csv
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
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
    scratch: Path
    repeats: int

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

    def stages(self, path: Path, *options: str) -> dict[str, float]:
        """Median seconds to read, find the tree, bundle and lay out."""
        samples = []
        for _ in range(self.repeats):
            sample = self.stats(path, *options)["seconds"]
            placed = self.export(path, "vertices", "force", *options)
            unplaced = self.export(path, "vertices", "none", *options)
            samples.append({**sample, "layout": placed.seconds - unplaced.seconds})
        return {
            stage: max(0.0, statistics.median(sample[stage] for sample in samples))
            for stage in ("read", "tree", "bundle", "layout")
        }

    def frames(self, path: Path, *options: str) -> Any:
        """What `lsqt bench --json` prints, with the median of each figure."""
        runs = (
            run(self.lsqt, "bench", path, "--json", *options)
            for _ in range(self.repeats)
        )
        return medians([json.loads(each.output) for each in runs])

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
                    a, b = (
                        numbers.setdefault(row[end], len(numbers))
                        for end in ("source", "target")
                    )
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


def stretch(bench: Bench) -> Table:
    """Average stretch of each kind of backbone."""
    trees = [("--tree", kind) for kind in ("mst", "bfs", "akpw")]
    trees += [("--effort", effort) for effort in ("fast", "normal", "best")]
    names = [f"`{name}`" for _, name in trees]
    yield ["Graph", "Vertices", "Edges", *names, "`normal`, ms", "`best`, ms"]
    for name, path in bench.graphs(*GRAPHS):
        results = [bench.stats(path, LARGEST, *tree) for tree in trees]
        yield [
            name,
            *(f"{results[0][count]:,}" for count in ("vertices", "edges")),
            *(f"{result['average_stretch']:.3f}" for result in results),
            *(ms(result["seconds"]["tree"]) for result in results[-2:]),
        ]


def paper(bench: Bench) -> Table:
    """The paper's Table 2 beside lsqt, in milliseconds."""
    yield [
        "Graph",
        *("Tree: paper", "`akpw`", "`refined`"),
        *("Bundles: paper", "lsqt"),
        *("Layout: paper", "lsqt"),
        *("Total: paper", "lsqt"),
    ]
    for name, path in bench.graphs(*PAPER_SECONDS):
        tree, bundles, drawing = PAPER_SECONDS[name]
        akpw = bench.stages(path, LARGEST, "--tree", "akpw")
        ours = bench.stages(path, LARGEST)
        seconds = [
            *(tree, akpw["tree"], ours["tree"]),
            *(bundles, ours["bundle"]),
            *(drawing, ours["layout"]),
            *(tree + bundles + drawing, sum(ours.values()) - ours["read"]),
        ]
        yield [name, *map(ms, seconds)]


def graphviz(bench: Bench) -> Table:
    """Bundling beside mingle, layout beside sfdp, and the whole job beside both."""
    yield [
        "Graph",
        *("`mingle`, ms", "Tree and bundles, ms", "Times faster"),
        *("`sfdp` on the backbone, ms", "Layout, ms", "Times faster"),
        *("`sfdp` then `mingle`, ms", "File to PNG, ms", "Times faster"),
    ]
    if not (shutil.which("sfdp") and shutil.which("mingle")):
        print("skipped: Graphviz's sfdp and mingle are not installed", file=sys.stderr)
        return
    placed = bench.scratch / "placed.gv"
    sfdp = ("sfdp", "-Goverlap=true", "-o", placed)
    for name, path in bench.graphs(*PAPER_SECONDS):
        layout = run(*sfdp, bench.dot_file(path, backbone_only=True)).seconds
        placing = run(*sfdp, bench.dot_file(path, backbone_only=False)).seconds
        mingle = run("mingle", "-o", bench.scratch / "mingled.gv", placed).seconds
        ours = bench.stages(path, LARGEST)
        bundling = ours["tree"] + ours["bundle"]
        render = ("render", path, LARGEST, "-o", bench.scratch / "figure.png")
        runs = (run(bench.lsqt, *render).seconds for _ in range(bench.repeats))
        picture = statistics.median(runs)
        yield [
            name,
            *(ms(mingle), ms(bundling), times(mingle, bundling)),
            *(ms(layout), ms(ours["layout"]), times(layout, ours["layout"])),
            *(ms(placing + mingle), ms(picture), times(placing + mingle, picture)),
        ]


def threads(bench: Bench) -> Table:
    """Each stage on one thread and on two."""
    yield ["Graph", "Stage", "1 thread, ms", "2 threads, ms", "Speed-up"]
    for name, source in (("Wiki", GRAPHS["Wiki"]), ("", LARGE_GRAPHS[0])):
        if path := bench.graph(source):
            one, two = (bench.stages(path, "--threads", count) for count in "12")
            for stage in one:
                figures = ms(one[stage]), ms(two[stage]), times(one[stage], two[stage])
                yield [name or f"`{source}`", stage, *figures]


def scale(bench: Bench) -> Table:
    """Time and peak memory of `lsqt stats` on large graphs."""
    yield [
        *("Graph", "Edges", "Stretch"),
        *("Read, s", "Tree, s", "Bundles, s", "Whole run, s"),
        *("Peak MB", "Bytes per edge"),
    ]
    for source in LARGE_GRAPHS:
        if path := bench.graph(source):
            whole = run(bench.lsqt, "stats", path, "--json")
            stats = json.loads(whole.output)
            seconds = [stats["seconds"][stage] for stage in ("read", "tree", "bundle")]
            yield [
                f"`{source}`" if ":" in source else path.name.partition(".")[0],
                f"{stats['edges']:,}",
                f"{stats['average_stretch']:.2f}",
                *(f"{value:.2f}" for value in (*seconds, whole.seconds)),
                f"{whole.peak_bytes / 1e6:,.0f}",
                f"{whole.peak_bytes / stats['edges']:,.0f}",
            ]


def pictures(bench: Bench) -> Table:
    """Time and peak memory of `lsqt render`, from file to figure."""
    yield ["Graph", "Format", "Renderer", "Seconds", "Peak MB", "File, MB"]
    jobs = [("png", "gpu"), ("png", "cpu"), ("svg", "auto"), ("pdf", "auto")]
    sources = {"Email": GRAPHS["Email"], "Wiki": GRAPHS["Wiki"], "Actors": ACTORS}
    for name, source in sources.items():
        if not (path := bench.graph(source)):
            continue
        for extension, renderer in jobs:
            figure = bench.scratch / f"figure.{extension}"
            command = ("render", path, "--renderer", renderer, "-o", figure)
            runs = [run(bench.lsqt, *command) for _ in range(bench.repeats)]
            yield [
                *(name, extension.upper(), f"`{renderer}`"),
                f"{statistics.median(each.seconds for each in runs):.2f}",
                f"{max(each.peak_bytes for each in runs) / 1e6:,.0f}",
                f"{figure.stat().st_size / 1e6:.1f}",
            ]


def frames(bench: Bench) -> Table:
    """Frame times from `lsqt bench`, in milliseconds."""
    cases = {
        "Wiki": (GRAPHS["Wiki"], []),
        "Wiki, with panels": (GRAPHS["Wiki"], ["--panels", "--skip-plain"]),
        "Actors": (ACTORS, ["--skip-plain"]),
    }
    reports = {
        name: bench.frames(path, *options)
        for name, (source, options) in cases.items()
        if (path := bench.graph(source))
    }
    yield ["", *reports]
    for key in ("floor_ms", "plain_frame_ms", "full_frame_ms"):
        figures = (report[key] for report in reports.values())
        yield [f"`{key}`", *(ms(time / 1000) if time else "" for time in figures)]
    for scenario in ("pan", "zoom", "drag", "drag_hub", "hover"):
        pattern = "{p50_ms:.1f} / {p95_ms:.1f} / {settle_ms:,.0f}"
        results = (report["scenarios"][scenario] for report in reports.values())
        yield [f"`{scenario}`", *(pattern.format_map(result) for result in results)]


SECTIONS: dict[str, Callable[[Bench], Table]] = {
    section.__name__: section
    for section in (stretch, paper, graphviz, pictures, frames, threads, scale)
}


def markdown(table: Table) -> str:
    header, *rows = table
    rule = ["---"] + ["--:"] * (len(header) - 1)
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, rule, *rows))


def replace_table(page: Path, section: str, table: str) -> None:
    """Replaces the table that follows the section's marker."""
    marker = f"<!-- scripts/benchmark.py {section} -->\n"
    old = re.compile(re.escape(marker) + r"(\|.*\n)*")
    text, count = old.subn(lambda _: marker + table, page.read_text())
    if count != 1:
        sys.exit(f"{page} must have the line {marker.strip()} once")
    page.write_text(text)


def main() -> None:
    listing = [f"  {name:10}{section.__doc__}" for name, section in SECTIONS.items()]
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(["sections:", *listing]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("sections", nargs="*", metavar="SECTION", help="default: all")
    default = ROOT / "target/release/lsqt"
    parser.add_argument("--lsqt", type=Path, default=default, help="the program")
    parser.add_argument("--repeats", type=int, default=3, help="runs in each median")
    parser.add_argument("--update", action="store_true", help="rewrite the page too")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - SECTIONS.keys():
        parser.error(f"no such section: {', '.join(sorted(unknown))}")
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    if not arguments.lsqt.is_file():
        parser.error(f"{arguments.lsqt} is missing; run `cargo build --release`")
    corpus = Path(folder) if (folder := os.environ.get("LSQT_CORPUS")) else None
    if arguments.update and corpus is None:
        parser.error("--update needs LSQT_CORPUS, or the page would lose rows")

    with tempfile.TemporaryDirectory() as scratch:
        lsqt = arguments.lsqt.resolve()
        bench = Bench(lsqt, corpus, Path(scratch), arguments.repeats)
        for name in arguments.sections or SECTIONS:
            table = markdown(SECTIONS[name](bench))
            print(f"{SECTIONS[name].__doc__}\n\n{table}", flush=True)
            if arguments.update:
                replace_table(ROOT / "docs/performance.md", name, table)


if __name__ == "__main__":
    main()
