#!/usr/bin/env python3
"""Measures lsqt, beside other tools, and prints the tables of docs/performance.md.

LSQT_CORPUS names the folder of published graphs; without it, their rows are left out.
To add a table, write a function that yields its header and rows, and list it in TIMED or UNTIMED.
"""

import argparse
import json
import os
import re
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import faithfulness
import peers
from measuring import ROOT, Bench, Table, figure, megabytes, run, times

#: Each column of the pipeline's table, with the traced stages that it sums.
STAGES = {
    "Read": ("read", "number"),
    "Communities": ("communities",),
    "Tree": ("tree", "choose"),
    "Layout": ("layout",),
    "Routes": ("bundle", "route"),
    "Picture": ("style", "draw and write"),
    "Whole": ("whole",),
}


def pipeline(bench: Bench) -> Table:
    """Seconds and peak memory from file to PNG, with default options."""
    yield ["Graph", *STAGES, "Peak MB"]
    extremes = ("1000 x 1000 grid", "Cycle", "Star", "Complete")
    for name, path in bench.graphs("Wiki", "Planted", "Actors", "Ten million", *extremes):
        figures = bench.render(path)
        seconds = (sum(figures[stage] for stage in stages) for stages in STAGES.values())
        yield [name, *map(figure, seconds), megabytes(figures["peak"])]


def figures(bench: Bench) -> Table:
    """Seconds / peak MB / the file's MB, for each format of figure."""
    formats = ("png", "svg", "pdf", "html")
    yield ["Graph", *(extension.upper() for extension in formats)]
    for name, path in bench.graphs("Wiki", "GitHub"):
        row = [name]
        for output in (bench.scratch / f"figure.{extension}" for extension in formats):
            cost = bench.traced("render", path, "-o", output)
            row += [
                f"{figure(cost['whole'])} / {megabytes(cost['peak'])} / {megabytes(output.stat().st_size)}"
            ]
        yield row


def played(bench: Bench, cases: list[tuple[str, Path, str]]) -> Table:
    """A row of `lsqt bench` for each name, graph and options. It repeats each measure itself."""
    moves, steps = ("pan", "zoom", "drag"), ("filter", "scrub")
    yield [
        "Graph",
        *(f"`{move}`" for move in moves),
        "Exact, ms",
        *(f"`{step}`, ms" for step in steps),
        "Upload, kB",
    ]
    for name, path, options in cases:
        report = json.loads(run(bench.lsqt, "bench", path, "--json", "--skip-plain", *options.split()).output)
        scenarios = report["scenarios"]
        yield [
            f"{name}, `{options}`" if options else name,
            *(f"{scenarios[move]['true_pictures_per_s']:.0f}" for move in moves),
            f"{report['full_frame_ms']:,.0f}",
            *(f"{scenarios[step]['p50_ms']:,.0f}" if step in scenarios else "" for step in steps),
            " / ".join(f"{scenarios[move]['uploaded_bytes'] / 1e3:,.0f}" for move in ("pan", "drag")),
        ]


def frames(bench: Bench) -> Table:
    """True pictures a second in the viewer, and what an exact picture and a step of a filter cost."""
    variants = ("", "--size 2560x1440", "--renderer gpu")
    cases = [(name, path, options) for name, path in bench.graphs("Wiki") for options in variants]
    return played(bench, [*cases, ("Log", bench.log(), "--time time")])


def large_frames(bench: Bench) -> Table:
    """The same for millions of edges, which takes minutes."""
    return played(bench, [(name, path, "") for name, path in bench.graphs("Actors", "Ten million")])


def baseline(bench: Bench) -> Table:
    """From file to PNG, beside the build that --baseline names. It is not on the page."""
    yield ["Graph", "Options", "Baseline, s", "Now, s", "Times faster", "Baseline, MB", "Now, MB"]
    for name, path in bench.graphs("Wiki", "Planted", "Actors", "Ten million"):
        for options in ["", "--layout force"] if name in ("Wiki", "Planted") else [""]:
            old, new = (bench.render(path, *options.split(), program=each) for each in (bench.baseline, None))
            seconds = figure(old["whole"]), figure(new["whole"]), times(old["whole"], new["whole"])
            yield [name, options, *seconds, megabytes(old["peak"]), megabytes(new["peak"])]


Section = Callable[[Bench], Table]
#: Those with peaks of memory come first. Linux counts this script's own size into a child's peak.
TIMED: list[Section] = [
    pipeline,
    figures,
    peers.graphviz,
    frames,
    peers.straight,
    peers.measures,
    large_frames,
]
UNTIMED: list[Section] = [
    faithfulness.stretch,
    faithfulness.layouts,
    faithfulness.communities,
    faithfulness.maps,
]
SECTIONS = {section.__name__: section for section in (baseline, *TIMED, *UNTIMED)}
GROUPS = {"timed": TIMED, "untimed": UNTIMED}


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
    listing = [f"  {name:14}{section.__doc__}" for name, section in SECTIONS.items()]
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(["sections:", *listing]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("sections", nargs="*", metavar="SECTION", help="or timed, or untimed; default: both")
    default = ROOT / "target/release/lsqt"
    parser.add_argument("--lsqt", type=Path, default=default, help="the program")
    parser.add_argument("--baseline", type=Path, help="another build, for the section baseline")
    parser.add_argument("--repeats", type=int, default=9, help="the most runs in a median")
    parser.add_argument("--cache", type=Path, default=ROOT / "target/benchmark", help="for generated inputs")
    parser.add_argument("--update", action="store_true", help="rewrite the page too")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - SECTIONS.keys() - GROUPS.keys():
        parser.error(f"no such section: {', '.join(sorted(unknown))}")
    names = arguments.sections or GROUPS
    chosen = [section for name in names for section in GROUPS.get(name) or [SECTIONS[name]]]
    if (baseline in chosen) != bool(arguments.baseline):
        parser.error("the section baseline and --baseline go together")
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    if not arguments.lsqt.is_file():
        parser.error(f"{arguments.lsqt} is missing; run `cargo build --release`")
    corpus = Path(folder) if (folder := os.environ.get("LSQT_CORPUS")) else None
    if arguments.update and corpus is None:
        parser.error("--update needs LSQT_CORPUS, or the page would lose rows")

    arguments.cache.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        lsqt = arguments.lsqt.resolve()
        bench = Bench(lsqt, corpus, arguments.cache, Path(scratch), arguments.repeats, arguments.baseline)
        for section in (section for section in SECTIONS.values() if section in chosen):
            start, table = time.perf_counter(), markdown(section(bench))
            print(f"{section.__doc__} ({time.perf_counter() - start:.0f} s)\n\n{table}", flush=True)
            if arguments.update and section is not baseline:
                replace_table(ROOT / "docs/performance.md", section.__name__, table)


if __name__ == "__main__":
    main()
