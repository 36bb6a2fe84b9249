#!/usr/bin/env python3
"""Measures lsqt, beside other tools, and prints the tables of docs/performance.md.

LSQT_CORPUS names the folder of published graphs; without it, their rows are left out.
To add a table, write a function that yields its header and rows, and list it in SECTIONS.
"""

import argparse
import json
import os
import re
import shutil
import statistics
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import faithfulness
import peers
from measuring import (
    ACTORS,
    GRAPHS,
    LARGE_GRAPHS,
    LARGEST,
    PAPER_SECONDS,
    ROOT,
    Bench,
    Table,
    medians,
    ms,
    run,
    times,
)

#: The backbone of least stretch, with no communities.
REFINED = ("--tree", "refined")


def stretch(bench: Bench) -> Table:
    """Average stretch of each kind of backbone."""
    trees: list[tuple[str, ...]] = [("--tree", kind) for kind in ("mst", "bfs", "akpw")]
    trees += [(*REFINED, "--effort", effort) for effort in ("fast", "normal", "best")]
    names = [f"`{tree[-1]}`" for tree in trees]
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
        ours = bench.stages(path, LARGEST, *REFINED)
        seconds = [
            *(tree, akpw["tree"], ours["tree"]),
            *(bundles, ours["bundle"]),
            *(drawing, ours["layout"]),
            *(tree + bundles + drawing, ours["tree"] + ours["bundle"] + ours["layout"]),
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
        # Runs this short are at the mercy of the scheduler.
        repeats = 5 * bench.repeats
        ours = bench.stages(path, LARGEST, *REFINED, repeats=repeats)
        bundling = ours["tree"] + ours["bundle"]
        render = ("render", path, LARGEST, "-o", bench.scratch / "figure.png")
        runs = (run(bench.lsqt, *render).seconds for _ in range(repeats))
        picture = statistics.median(runs)
        yield [
            name,
            *(ms(mingle), ms(bundling), times(mingle, bundling)),
            *(ms(layout), ms(ours["layout"]), times(layout, ours["layout"])),
            *(ms(placing + mingle), ms(picture), times(placing + mingle, picture)),
        ]


def threads(bench: Bench) -> Table:
    """Each stage on one thread and on two, and the serial share that Amdahl's law implies."""
    yield ["Stage", "1 thread, s", "2 threads, s", "Speed-up", "Serial share"]
    path = bench.graph(LARGE_GRAPHS[1])
    assert path
    # By turns, so that a slow spell of the machine falls on both.
    pairs = [[bench.stages(path, "--threads", n, repeats=1) for n in "12"] for _ in range(bench.repeats)]
    one, two = (medians(list(runs)) for runs in zip(*pairs, strict=True))
    for seconds in (one, two):
        seconds["all"] = sum(seconds.values())
    for stage, alone in one.items():
        serial = min(max(2 * two[stage] / alone - 1, 0), 1)
        figures = f"{alone:.2f}", f"{two[stage]:.2f}", times(alone, two[stage])
        yield [stage, *figures, f"{serial:.0%}"]


def release(bench: Bench) -> Table:
    """From file to PNG, beside the earlier release that --baseline names."""
    yield ["Graph", "Options", "Release, s", "Now, s", "Times faster", "Release, MB", "Now, MB"]
    jobs = [("Wiki", GRAPHS["Wiki"]), ("Actors", ACTORS), ("10 million edges", LARGE_GRAPHS[1])]
    for name, source in jobs if bench.baseline else []:
        if not (path := bench.graph(source)) or not bench.baseline:
            continue
        command = ("render", path, "-o", bench.scratch / "figure.png")
        old = run(bench.baseline, *command)
        for options in ((), REFINED):
            new = run(bench.lsqt, *command, *options)
            yield [
                *(name, f"`{' '.join(options)}`" if options else "default"),
                *(f"{old.seconds:.2f}", f"{new.seconds:.2f}", times(old.seconds, new.seconds)),
                *(f"{each.peak_bytes / 1e6:,.0f}" for each in (old, new)),
            ]


def scale(bench: Bench) -> Table:
    """Time and peak memory of `lsqt stats` on large graphs."""
    yield [
        *("Graph", "Edges", "Stretch"),
        *("Read, s", "Communities, s", "Tree, s", "Bundles, s", "Whole run, s"),
        *("Peak MB", "Bytes per edge"),
    ]
    for source in LARGE_GRAPHS:
        if path := bench.graph(source):
            whole = run(bench.lsqt, "stats", path, "--json")
            stats = json.loads(whole.output)
            seconds = stats["seconds"].values()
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
    jobs = [("png", "auto"), ("png", "gpu"), ("svg", "auto"), ("pdf", "auto")]
    sources = {"Wiki": GRAPHS["Wiki"], "Actors": ACTORS}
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
        "Wiki, `--renderer gpu`": (GRAPHS["Wiki"], ["--renderer", "gpu", "--skip-plain"]),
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
        pattern = "{pictures_per_s:.0f} / {p95_ms:.0f} / {settle_ms:,.0f}"
        results = (report["scenarios"][scenario] for report in reports.values())
        yield [f"`{scenario}`", *(pattern.format_map(result) for result in results)]


SECTIONS: dict[str, Callable[[Bench], Table]] = {
    section.__name__: section
    for section in (
        *(stretch, faithfulness.layouts, peers.communities, peers.maps, paper, graphviz, release),
        *(pictures, frames, peers.page, peers.python, threads, scale),
    )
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
    listing = [f"  {name:13}{section.__doc__}" for name, section in SECTIONS.items()]
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(["sections:", *listing]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("sections", nargs="*", metavar="SECTION", help="default: all")
    default = ROOT / "target/release/lsqt"
    parser.add_argument("--lsqt", type=Path, default=default, help="the program")
    parser.add_argument("--baseline", type=Path, help="a build of an earlier release")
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
        bench = Bench(lsqt, corpus, Path(scratch), arguments.repeats, arguments.baseline)
        for name in arguments.sections or SECTIONS:
            table = markdown(SECTIONS[name](bench))
            print(f"{SECTIONS[name].__doc__}\n\n{table}", flush=True)
            if arguments.update and table.count("\n") > 2:
                replace_table(ROOT / "docs/performance.md", name, table)


if __name__ == "__main__":
    main()
