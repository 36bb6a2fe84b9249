"""Real libraries write random graphs, and lsqt must give back the same edges and weights, or warn.

usage: writers.py LSQT [SEED]
"""

import json
import random
import subprocess
import sys
import tempfile
import uuid
import warnings
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.feather
import pyarrow.parquet as pq
import scipy.io
import scipy.sparse
import scipy.spatial

SIZES = [5, 9, 30, 110, 300]
#: For the tables whose columns must be judged by what they hold.
AWKWARD_SIZES = [5, 150, 1500]
#: Of all files, the most that may be excused by a warning or a refusal.
MOST_EXCUSED = 0.02
NAMES = ["Ann", "Bo", "Cy", "Di", "Emile", "Flo", "Gus"]


def random_graph(size, naming, weighing, rng):
    graph = nx.gnm_random_graph(size, int(size * rng.uniform(1.3, 1.9) + size**1.2 // 4), seed=rng)
    graph.add_edges_from((vertex, (vertex + 1) % size) for vertex in list(nx.isolates(graph)))
    for _, _, data in graph.edges(data=True):
        if weighing != "none":
            data["weight"] = rng.randint(1, 9) if weighing == "whole" else round(rng.uniform(0.05, 9), 3)
    if naming == "numbers":
        return graph
    if naming == "letters":
        spelt = lambda at: "".join(
            ["ba", "ko", "mi", "ne", "su", "ra", "ti", "lo", "de", "fu"][int(digit)] for digit in f"{at:02}"
        )
        return nx.relabel_nodes(graph, {at: spelt(at).title() for at in graph})
    gap = " ç" if naming == "phrases" else "_"
    return nx.relabel_nodes(graph, {at: f"{rng.choice(NAMES)}{gap}{at}x" for at in graph})


def frame_writers(graph, rng):
    """Each gives a file's extension and a function that writes it."""
    edges = nx.to_pandas_edgelist(graph)
    sparse = edges.set_axis(sorted(rng.sample(range(5 * len(edges)), len(edges))))
    for ends in (["source", "target"], ["u", "v"], ["node1", "node2"], ["from", "to"]):
        for frame in (edges, sparse):
            frame = frame.rename(columns=dict(zip(["source", "target"], ends)))
            yield "csv", frame.to_csv
            yield "tsv", lambda path, frame=frame: frame.to_csv(path, sep="\t", index_label=False)
        yield "csv", lambda path, frame=frame: frame.to_csv(path, index=False, sep=";", decimal=",")
        yield "jsonl", lambda path, frame=frame: frame.to_json(path, orient="records", lines=True)
        for orient in ("columns", "index", "records", "split", "table"):
            yield "json", lambda path, frame=frame, orient=orient: frame.to_json(path, orient=orient)
    yield "json", lambda path: edges.to_json(path, orient="values")
    yield "json", lambda path: path.write_text(json.dumps(edges.to_dict("list")))
    yield "csv", lambda path: edges.to_csv(path, header=False, index=False)
    yield "csv", lambda path: sparse.to_csv(path, header=False)
    yield "csv.gz", lambda path: edges.to_csv(path, index=False, quoting=1)
    yield "xlsx", edges.to_excel
    yield "xlsx", edges.assign(note=1).set_index(["source", "target"]).to_excel
    for compression in ("snappy", "zstd", "gzip"):
        yield "parquet", lambda path, kind=compression: sparse.to_parquet(path, compression=kind)
    yield "parquet", edges.astype({"source": "category"}).to_parquet
    yield "feather", lambda path: pyarrow.feather.write_feather(edges, path)
    frame = pl.from_pandas(edges)
    yield "csv", frame.with_row_index().write_csv
    yield "csv", pl.DataFrame(list(graph.edges), orient="row").write_csv, False
    yield "parquet", frame.write_parquet
    yield "arrow", frame.write_ipc
    yield "arrows", frame.write_ipc_stream
    yield "json", frame.write_json
    yield "ndjson", frame.write_ndjson


def labelled_matrix_writers(graph):
    matrix = nx.to_pandas_adjacency(graph)
    upper = matrix.where(np.triu(np.ones(matrix.shape, bool)))
    for frame in (matrix, matrix + np.eye(len(matrix)), upper, upper.T, matrix.where(matrix > 0)):
        yield "csv", frame.to_csv
        yield "csv", lambda path, frame=frame: frame.to_csv(path, index_label="node")
    yield "txt", lambda path: matrix.to_csv(path, sep=" ", index_label=False)
    yield "csv", lambda path: matrix.to_csv(path, index=False)
    yield "csv", lambda path: matrix.to_csv(path, header=False)
    yield "csv", matrix.assign(group=["a", "b"] * (len(matrix) // 2) + ["c"] * (len(matrix) % 2)).to_csv
    yield "csv", lambda path: matrix.assign(name=matrix.index).to_csv(path, index=False)
    yield "csv", (matrix > 0).to_csv, False
    yield "parquet", matrix.rename(columns=str).to_parquet
    for orient in ("columns", "split"):
        yield "json", lambda path, orient=orient: matrix.to_json(path, orient=orient)
    if len(graph) < 50:
        yield "xlsx", matrix.to_excel
    edges = nx.to_pandas_edgelist(graph)
    yield "csv", pd.crosstab(edges.source, edges.target).to_csv, False


def networkx_writers(graph, has_spaces):
    def as_json(data):
        return lambda path: path.write_text(json.dumps(data))

    for delimiter in [",", "\t", "|", ";"] + [" "] * (not has_spaces):
        yield "edgelist", lambda path, mark=delimiter: nx.write_edgelist(graph, path, delimiter=mark)
        yield "txt", lambda path, mark=delimiter: nx.write_weighted_edgelist(graph, path, delimiter=mark)
        yield "txt", lambda path, mark=delimiter: nx.write_adjlist(graph, path, delimiter=mark), False
        yield "txt", lambda path, mark=delimiter: nx.write_multiline_adjlist(graph, path, delimiter=mark)
    for extension in ("graphml", "gexf", "gml", "pajek"):
        yield extension, lambda path, name=extension: getattr(nx, f"write_{name}")(graph, path)
    yield "json", as_json(nx.node_link_data(graph, edges="edges"))
    yield "json", as_json(nx.adjacency_data(graph))
    yield "json", as_json(nx.cytoscape_data(graph))
    yield "json", as_json(nx.to_dict_of_dicts(graph))
    yield "json", as_json(nx.to_dict_of_lists(graph)), False
    yield "json", as_json(list(graph.edges(data=True)))
    if not has_spaces:
        other = igraph.Graph.from_networkx(nx.relabel_nodes(graph, str), vertex_attr_hashable="name")
        for extension in ("ncol", "lgl", "graphml", "pajek", "gml", "dot"):
            yield extension, lambda path, kind=extension: other.write(str(path), format=kind)


def array_writers(graph):
    """These number the vertices: from 0, or in text from 1."""
    matrix, sparse = nx.to_numpy_array(graph), nx.to_scipy_sparse_array(graph)
    for array in (matrix, matrix + np.eye(len(matrix)), np.triu(matrix), np.tril(matrix)):
        yield 1, ("txt", lambda path, array=array: np.savetxt(path, array))
        yield 1, ("csv", lambda path, array=array: np.savetxt(path, array, "%g", ","))
        yield 0, ("npy", lambda path, array=array: np.save(path, array))
    rows = [" ".join(map(str, row[: at + 1])) for at, row in enumerate(matrix[:60])]
    if len(rows) == len(matrix):
        yield 1, ("txt", lambda path: path.write_text("\n".join(rows)))
    yield 0, ("json", lambda path: path.write_text(json.dumps(matrix.tolist())))
    yield 0, ("npz", lambda path: np.savez_compressed(path, np.asfortranarray(matrix, ">f4")))
    for kind in ("csr", "csc", "coo", "bsr", "dia"):
        yield 0, ("npz", lambda path, kind=kind: scipy.sparse.save_npz(path, sparse.asformat(kind)))
    for symmetry in ("general", "symmetric"):
        yield 1, ("mtx", lambda path, kind=symmetry: scipy.io.mmwrite(path, sparse, symmetry=kind))
    pairs = np.array(graph.edges)
    records = np.rec.fromarrays(pairs.T, names="source,target")
    for array in (pairs, pairs.T, pairs.astype(np.uint16), pairs.astype(str), records):
        yield 0, ("npy", lambda path, array=array: np.save(path, array), False)
    yield 0, ("txt", lambda path: np.savetxt(path, pairs.T, "%d"), False)


def text(content):
    return lambda path: path.write_text(content, encoding="utf-8")


def csv(frame, **keywords):
    return lambda path: frame.to_csv(path, **{"index": False, **keywords})


def log_writers(rows, rng):
    """A log has its rows in order of time, and no weights."""
    ends = pd.DataFrame(rows, columns=["wer", "wen"])
    seconds = pd.Series(np.cumsum([rng.choice([0, 20, 20, 600]) for _ in rows]))
    when = pd.to_datetime(seconds + 1_400_000_000, unit="s")
    times = [
        seconds + 140,
        seconds + 1_400_000_000,
        (seconds + 1_400_000_000) * 1000,
        seconds + 1.4e9 + 0.5,
        when,
    ]
    times += [
        when.dt.strftime(form) for form in ("%d/%m/%Y %H:%M", "%b %d, %Y", "%Y%m%d", "%Y-%m-%dT%H:%M:%SZ")
    ]
    team = {vertex: rng.choice(["red", "blue", "gold"]) for row in rows for vertex in row}
    teams = ends.assign(k=ends.wer.map(team), m=ends.wen.map(team))
    for at, time in enumerate(times):
        yield "tsv", csv(pd.concat([time, ends], axis=1), header=False, sep="\t")
        yield "csv", csv(pd.concat([time, teams], axis=1), header=False)
        yield "csv", csv(pd.concat([time.rename("wann"), ends], axis=1))
        yield "csv", csv(pd.concat([ends, time], axis=1), header=False)
        if at:
            yield "csv", csv(ends.assign(t=time).set_axis(["source", "target", "wann"], axis=1))
            yield "csv", csv(pd.concat([time.rename("start"), time.rename("end"), ends], axis=1))
    yield "txt", csv(pd.concat([when.dt.date, when.dt.time, ends], axis=1), header=False, sep=" ")
    yield "parquet", ends.assign(start=when, end=when)[["start", "end", "wer", "wen"]].to_parquet
    yield (
        "json",
        lambda path: ends.assign(**{"from": when.astype(str), "to": when.astype(str)}).to_json(
            path, orient="records"
        ),
    )
    numbers = lambda low, high: [rng.randint(low, high) for _ in rows]
    yield (
        "csv",
        csv(
            pd.DataFrame(
                {
                    "ts": seconds,
                    "src_port": numbers(1024, 65535),
                    "dst_port": 443,
                    "src_ip": ends.wer,
                    "dst_ip": ends.wen,
                }
            )
        ),
    )
    yield (
        "csv",
        csv(
            teams[["k", "m", "wer", "wen"]].set_axis(
                ["from_team", "to_team", "from_player", "to_player"], axis=1
            )
        ),
    )
    yield (
        "csv",
        csv(
            pd.DataFrame(
                {"score1": numbers(0, 4), "score2": numbers(0, 4), "team1": ends.wer, "team2": ends.wen}
            )
        ),
    )
    yield "csv", csv(pd.concat([pd.Series(f"e{at}" for at in ends.index), ends], axis=1), header=False)


def drawn_writers(edges):
    """Tables as Markdown, SQL shells and data frames print them, and arrows as people type them."""
    rows = [[str(cell) for cell in row] for row in [edges.columns, *edges.itertuples(index=False)]]
    widths = [max(len(row[at]) for row in rows) for at in range(len(rows[0]))]

    def drawn(left, bar, right):
        return [
            left + bar.join(cell.ljust(width) for cell, width in zip(row, widths)) + right for row in rows
        ]

    def rule(left, dash, cross, right, padding=2):
        return left + cross.join(dash * (width + padding) for width in widths) + right

    head, *body = drawn("| ", " | ", " |")
    yield "md", text("\n".join(["# Ties", "", "All of them:", "", head, rule("|", "-", "|", "|"), *body]))
    line = rule("+", "-", "+", "+")
    yield (
        "txt",
        text(
            "\n".join(
                [
                    "mysql> select * from ties;",
                    line,
                    head,
                    line,
                    *body,
                    line,
                    f"{len(body)} rows in set (0.00 sec)",
                ]
            )
        ),
    )
    head, *body = drawn(" ", " | ", "")
    yield "txt", text("\n".join([head, rule("", "-", "+", ""), *body, f"({len(body)} rows)", ""]))
    head, *body = drawn("", "  ", "")
    yield "txt", text("\n".join([head, rule("", "-", "  ", "", 0), *body]))
    with pl.Config(tbl_rows=-1):
        yield "txt", text(str(pl.from_pandas(edges)))
    for arrow in (" -> ", "->", " → ", " -- "):
        yield "txt", text("".join(f"{row[0]}{arrow}{': '.join(row[1:])}\n" for row in rows[1:]))


def list_writers(graph):
    lists = {
        str(vertex): [str(other) for other in others]
        for vertex, others in nx.to_dict_of_lists(nx.DiGraph(list(graph.edges))).items()
    }
    frame = pd.DataFrame({"from": list(lists), "to": list(lists.values())})
    filled = frame[frame.to.map(len) > 0]
    for join in ("; ".join, "|".join, ", ".join, json.dumps, str, lambda ids: "{" + ",".join(ids) + "}"):
        yield "csv", csv(filled.assign(to=filled.to.map(join)))
    yield "csv", csv(frame.set_axis(["paper", "cites"], axis=1))
    yield "tsv", csv(filled.assign(to=filled.to.map(";".join)), header=False, sep="\t")
    yield "json", lambda path: frame.to_json(path, orient="records")
    yield "parquet", frame.to_parquet
    yield "arrow", pl.from_pandas(frame).write_ipc


def shaped_json_writers(graph):
    people = [{"uid": vertex, "team": at % 3} for at, vertex in enumerate(graph)]
    place = {vertex: at for at, vertex in enumerate(graph)}
    ties = [{"wer": u, "wen": v, **data} for u, v, data in graph.edges(data=True)]
    named = [{"source": u, "target": v, **data} for u, v, data in graph.edges(data=True)]
    placed = [{**tie, "source": place[tie["source"]], "target": place[tie["target"]]} for tie in named]
    for document in (
        {"people": people, "ties": ties},
        {"ties": ties, "version": 2, "people": people},
        {"result": {"payload": {"calls": named, "people": people}}},
        {"links": ties, "nodes": [{"id": vertex} for vertex in graph]},
        {
            "series": {
                "categories": [{"name": "one"}],
                "data": [{"name": str(vertex)} for vertex in graph],
                "links": placed,
            }
        },
        {"name": "ties", "pairs": [[u, v, data.get("weight", 1)] for u, v, data in graph.edges(data=True)]},
    ):
        yield "json", text(json.dumps(document))
    yield "json", text(json.dumps(nx.adjacency_data(graph), sort_keys=True))
    packages = [
        {"package": {"key": vertex}, "dependencies": [{"key": other} for other in graph[vertex]]}
        for vertex in graph
    ]
    yield "json", text(json.dumps(packages)), False


def arrow_writers(edges):
    table = pa.Table.from_pandas(edges.astype({"source": str, "target": str}), preserve_index=False)

    def streams(path):
        with path.open("wb") as file:
            for half in (table[:3], table[3:]):
                with pa.ipc.new_stream(file, table.schema) as stream:
                    stream.write(half)

    yield "arrows", streams
    yield "parquet", lambda path: pq.write_table(table, path, compression="brotli", write_page_checksum=True)
    parted = table.append_column("kind", pa.array(["a b", "c/d", None][at % 3] for at in range(len(table))))
    yield "parquet", lambda path: pq.write_to_dataset(parted, path, partition_cols=["kind"])
    casts = [(0, pa.binary()), (1, pa.string_view()), (0, pa.large_binary())]
    if "weight" in edges:
        casts += [(2, kind(9, 3)) for kind in (pa.decimal32, pa.decimal64, pa.decimal128, pa.decimal256)]
    for at, kind in casts:
        column = table[at].cast(pa.float64()) if at == 2 else table[at]
        cast = table.set_column(at, table.column_names[at], column.cast(kind))
        yield "arrow", lambda path, cast=cast: pyarrow.feather.write_feather(cast, path)


def awkward_writers(graph, naming, rng):
    edges = nx.to_pandas_edgelist(graph).sample(frac=1, random_state=rng.randrange(99))
    rows = [pair[:: rng.choice([1, -1])] for pair in graph.edges for _ in range(rng.choice([1, 1, 2, 3]))]
    rng.shuffle(rows)
    counts = Counter(frozenset(map(str, row)) for row in rows)
    yield from ((*writer, counts) for writer in log_writers(rows, rng))
    yield from ((*writer, False) for writer in list_writers(graph))
    yield from drawn_writers(edges)
    yield from shaped_json_writers(graph)
    yield from arrow_writers(edges)
    for names in (["Départ", "Arrivée"], ["出発", "到着"], ["Откуда", "Куда"], ["a.name", "b.name"]):
        yield "csv", csv(edges[["source", "target"]].set_axis(names, axis=1), sep=";"), False
    yield (
        "xlsx",
        lambda path: edges[["source", "target"]].to_excel(path, index=False, header=["Kuka", "Kenet"]),
        False,
    )
    gaps = pd.concat([edges, edges[:1].assign(target=np.nan)])
    for gap in ("", "NaN", "nan", "NA", "<NA>"):
        yield "csv", csv(gaps, na_rep=gap)
    yield "parquet", gaps.to_parquet
    yield "json", lambda path: gaps.to_json(path, orient="records")
    if "weight" in edges:
        for name in ("0", "n", "Anzahl", "count_star()", "weight:Double", "weight (float)"):
            yield "csv", csv(edges.rename(columns={"weight": name}))
        yield "json", lambda path: edges.rename(columns={"weight": "len"}).to_json(path, orient="records")
        total = pd.DataFrame([["Summe", "Summe", edges.weight.sum()]], columns=edges.columns)
        yield "csv", csv(pd.concat([edges, total]))
        if naming != "numbers" and len(graph) < 200:
            for name in ("All", "Gesamt"):
                table = edges.pivot_table(
                    "weight", "source", "target", "sum", 0, margins=True, margins_name=name
                )
                yield "csv", table.to_csv
            stacked = edges.pivot_table("weight", "source", "target", "sum", margins=True).stack().dropna()
            yield "csv", stacked.rename("weight").to_csv


def neighbour_cases(size, rng):
    """Each writer of nearest neighbours, and the graph that they make."""
    points = np.random.default_rng(rng.randrange(99)).random((size, 3))
    distances, nearest = scipy.spatial.KDTree(points).query(points, 4 if size < 9 else 7)
    graph = nx.Graph((row[0], other) for row in nearest.tolist() for other in row[1:])
    frame = pd.DataFrame(nearest)
    yield graph, ("npy", lambda path: np.save(path, nearest))
    yield graph, ("txt", lambda path: np.savetxt(path, nearest, "%d"))
    yield graph, ("csv", frame.to_csv)
    yield graph, ("csv", csv(frame))
    yield graph, ("parquet", frame.add_prefix("nn_").to_parquet)
    if size > 9:
        yield graph, ("npy", lambda path: np.save(path, nearest[:, 1:]))
        yield graph, ("csv", csv(frame.iloc[:, 1:].add_prefix("nn_")))
    names = frame.map("cell_{}".format).add_prefix("neighbour_").rename(columns={"neighbour_0": "cell"})
    named = nx.relabel_nodes(graph, "cell_{}".format)
    yield named, ("csv", csv(names))
    yield named, ("csv", names.join(pd.DataFrame(distances[:, 1:]).add_prefix("d")).to_csv)


def awkward_cases(folder, rng):
    count = 0
    for size in AWKWARD_SIZES:
        cases = list(neighbour_cases(size, rng))
        for naming in ("numbers", rng.choice(["words", "phrases", "letters"])):
            graph = random_graph(size, naming, rng.choice(["whole", "fraction"]), rng)
            cases += ((graph, writer) for writer in awkward_writers(graph, naming, rng))
        ids = {vertex: uuid.UUID(int=rng.getrandbits(128)) for vertex in graph}
        ends = {
            name: pa.array([ids[pair[at]].bytes for pair in graph.edges], pa.uuid())
            for at, name in enumerate("uv")
        }
        cases.append(
            (
                nx.relabel_nodes(graph, ids),
                ("parquet", lambda path, ends=ends: pq.write_table(pa.table(ends), path), False),
            )
        )
        for graph, (extension, write, *keeps) in cases:
            count += 1
            path = folder / f"awkward-{count}-{size}.{extension}"
            write(path)
            weights = graph.edges(data="weight", default=1)
            wanted = {frozenset((str(u), str(v))): 1 if keeps else w for u, v, w in weights}
            yield path, keeps[0] if any(keeps) else wanted


def cases(folder, rng):
    """Each file, the line that wrote it, and the weight of each of its edges."""
    count = 0
    for size in SIZES:
        for naming in ("numbers", rng.choice(["words", "phrases"])):
            graph = random_graph(size, naming, rng.choice(["none", "whole", "fraction"]), rng)
            writers = [*frame_writers(graph, rng), *labelled_matrix_writers(graph)]
            writers += networkx_writers(graph, naming == "phrases")
            writers = [(None, writer) for writer in writers]
            writers += array_writers(graph) if naming == "numbers" else []
            for place, (first, (extension, write, *keeps)) in enumerate(writers):
                count += 1
                path = folder / f"{count}-{size}-{naming}-{place}.{extension}"
                write(path)
                name = (lambda vertex, first=first: str(vertex + first)) if first else str
                weights = graph.edges(data="weight", default=1)
                yield path, {frozenset((name(u), name(v))): 1 if keeps else w for u, v, w in weights}


def verdict(program, path, wanted):
    command = [program, "export", path, "-o", "-", "--layout", "none", "--tree", "bfs", "--threads", "1"]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode == 0:
        export = json.loads(run.stdout)
        name = {node["id"]: str(node.get("label", node["id"])) for node in export["nodes"]}
        found = {
            frozenset((name[e["source"]], name[e["target"]])): e.get("weight", 1) for e in export["edges"]
        }
        # A log's edges weigh their rows if its times were found, and otherwise nothing.
        if isinstance(wanted, Counter) and not any("weight" in edge for edge in export["edges"]):
            wanted = dict.fromkeys(wanted, 1)
        has_ends = found.keys() == wanted.keys() and len(name) == len(frozenset().union(*wanted))
        if has_ends and np.allclose([found[key] for key in wanted], list(wanted.values())):
            return "right"
    outcome = "excused" if run.returncode == 1 or "warning:" in run.stderr else "wrong"
    start = path.read_bytes()[:70] if path.is_file() else ""
    print(f"{outcome}: {run.stderr.strip()}\n    {start}")
    return outcome


def main():
    warnings.simplefilter("ignore")
    rng = random.Random(int(sys.argv[2]) if len(sys.argv) > 2 else 0)
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:
        files = [*cases(Path(folder), rng), *awkward_cases(Path(folder), rng)]
        counts = Counter(pool.map(lambda case: verdict(sys.argv[1], *case), files))
    print(dict(counts))
    return bool(counts["wrong"]) or counts["excused"] > MOST_EXCUSED * counts.total()


if __name__ == "__main__":
    sys.exit(main())
