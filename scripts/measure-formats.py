#!/usr/bin/env python3
"""Writes a graph in every format, at two sizes, and prints the time and memory lsqt takes."""

import argparse
import gzip
import json
import math
import os
import random
import subprocess
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path

SIZES = (100_000, 1_000_000)
EDGES_PER_VERTEX = 10
RUNS = 3
RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


class Ring:
    """Vertices 1 to n round a ring, each joined to those at the same few random distances."""

    def __init__(self, edge_count: int) -> None:
        self.edge_count = edge_count
        self.count = edge_count // EDGES_PER_VERTEX
        self.vertices = range(1, self.count + 1)
        self.steps = random.Random(0).sample(range(1, self.count // 2), EDGES_PER_VERTEX)

    def around(self, vertex: int, sign: int) -> list[int]:
        return [(vertex - 1 + sign * step) % self.count + 1 for step in self.steps]

    def each_vertex(self, pattern: str, joint: str = "") -> Iterator[str]:
        return (joint * (vertex > 1) + pattern % vertex for vertex in self.vertices)

    def each_edge(self, pattern: str, joint: str = "") -> Iterator[str]:
        for source in self.vertices:
            rows = (pattern % (source, target) for target in self.around(source, 1))
            yield joint * (source > 1) + joint.join(rows)

    def lists(self, row: Callable[[int], list[int]]) -> Iterator[str]:
        return (" ".join(map(str, row(vertex))) + "\n" for vertex in self.vertices)


def matrix(edge_count: int) -> Iterator[str]:
    """A matrix of a large sparse graph would be nearly all zeros, so this one is half full."""
    side = range(2 * math.isqrt(edge_count))
    yield "".join(f",v{column}" for column in side) + "\n"
    for row in side:
        yield f"v{row}" + "".join(f",{(row + column) % 2}" for column in side) + "\n"


def contents(ring: Ring) -> dict[str, list[str | Iterator[str]]]:
    """The parts of each file, by the file's name."""
    nodes, edges, n, m = ring.each_vertex, ring.each_edge, ring.count, ring.edge_count
    node, edge = '<node id="%d"/>\n', '<edge source="%d" target="%d"/>\n'
    return {
        "numbers.txt": [edges("%d %d\n")],
        "numbers.txt.gz": [edges("%d %d\n")],
        "names-weights.csv": ["source,target,weight\n", edges("user%d,user%d,1.5\n")],
        "quoted-attribute.csv": [
            "source,target,kind\n",
            edges('"user%d","user%d","friend"\n'),
        ],
        "table.xlsx": [
            "<worksheet><sheetData>",
            edges("<row><c><v>%d</v></c><c><v>%d</v></c></row>"),
            "</sheetData></worksheet>",
        ],
        "graph.adjlist": [ring.lists(lambda vertex: [vertex, *ring.around(vertex, 1)])],
        "matrix.csv": [matrix(m)],
        "graph.sif": [edges("%d pp %d\n")],
        "graph.json": [
            '{"nodes":[',
            nodes('{"id":%d}', ","),
            '],"links":[',
            edges('{"source":%d,"target":%d}', ","),
            "]}",
        ],
        "graph.graphml": [
            "<graphml><graph>",
            nodes(node),
            edges(edge),
            "</graph></graphml>",
        ],
        "graph.gexf": [
            "<gexf><graph><nodes>",
            nodes(node),
            "</nodes><edges>",
            edges(edge),
            "</edges></graph></gexf>",
        ],
        "graph.gml": [
            "graph [\n",
            nodes("node [ id %d ]\n"),
            edges("edge [ source %d target %d ]\n"),
            "]\n",
        ],
        "graph.dot": ["graph {\n", edges("%d -- %d;\n"), "}\n"],
        "graph.mtx": [
            f"%%MatrixMarket matrix coordinate pattern general\n{n} {n} {m}\n",
            edges("%d %d\n"),
        ],
        "graph.net": [
            f"*Vertices {n}\n",
            nodes('%d "label"\n'),
            "*Edges\n",
            edges("%d %d\n"),
        ],
        "graph.metis": [
            f"{n} {m}\n",
            ring.lists(lambda vertex: ring.around(vertex, 1) + ring.around(vertex, -1)),
        ],
        "graph.dimacs": [f"p edge {n} {m}\n", edges("e %d %d\n")],
    }


def relationship(kind: str, target: str) -> str:
    entry = f'<Relationship Id="r" Type="{RELATIONSHIPS}/{kind}" Target="{target}"/>'
    return f"<Relationships>{entry}</Relationships>"


def write(path: Path, parts: list[str | Iterator[str]]) -> None:
    # Nothing large is held here, since a child's peak memory starts from its parent's.
    texts = (text for part in parts for text in ([part] if isinstance(part, str) else part))
    chunks = map(str.encode, texts)
    if path.suffix != ".xlsx":
        with gzip.open(path, "wb", 1) if path.suffix == ".gz" else path.open("wb") as file:
            file.writelines(chunks)
        return
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        sheets = '<sheets><sheet name="Edges" sheetId="1" r:id="r"/></sheets>'
        book.writestr("_rels/.rels", relationship("officeDocument", "xl/workbook.xml"))
        book.writestr("xl/_rels/workbook.xml.rels", relationship("worksheet", "worksheets/1.xml"))
        book.writestr(
            "xl/workbook.xml",
            f'<workbook xmlns:r="{RELATIONSHIPS}">{sheets}</workbook>',
        )
        with book.open("xl/worksheets/1.xml", "w") as sheet:
            sheet.writelines(chunks)


def measure(program: str, path: Path, edge_count: int) -> tuple[float, float]:
    """The milliseconds spent reading, and the peak megabytes of the whole command."""
    command = [program, "stats", "--json", "--tree", "bfs", str(path)]
    with tempfile.TemporaryFile() as output:
        child = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            raise SystemExit(f"{' '.join(command)} failed")
        output.seek(0)
        stats = json.load(output)
    if abs(stats["edges"] - edge_count) > edge_count / 100:
        raise SystemExit(f"{path.name} gave {stats['edges']} edges, not {edge_count}")
    return 1000 * stats["seconds"]["read"], usage.ru_maxrss * 1024 / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", default="target/release/lsqt", help="a release build")
    program = parser.parse_args().program
    rows: dict[str, list[str]] = {}
    with tempfile.TemporaryDirectory() as folder:
        for size in SIZES:
            for name, parts in contents(Ring(size)).items():
                path = Path(folder, name)
                write(path, parts)
                time, memory = min(measure(program, path, size) for _ in range(RUNS))
                rows.setdefault(name, []).extend([f"{time:.0f} ms", f"{memory:.0f} MB"])
                path.unlink()
    print("| File |", " | ".join(f"{size:,} edges | Peak" for size in SIZES), "|")
    print("|---|" + "---:|" * 2 * len(SIZES))
    for name, cells in rows.items():
        print(f"| `{name}` | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
