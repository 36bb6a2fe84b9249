"""Real libraries write random graphs, and lsqt must give back the same edges and weights, or warn.

usage: writers.py LSQT [SEED]
"""

import json
import random
import subprocess
import sys
import tempfile
import warnings
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow.feather
import scipy.io
import scipy.sparse

SIZES = [5, 9, 30, 110, 300]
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
        if found.keys() == wanted.keys() and np.allclose(
            [found[key] for key in wanted], list(wanted.values())
        ):
            return "right"
    outcome = "excused" if run.returncode == 1 or "warning:" in run.stderr else "wrong"
    start = path.read_bytes()[:70]
    print(f"{outcome}: {run.stderr.strip()}\n    {start}")
    return outcome


def main():
    warnings.simplefilter("ignore")
    rng = random.Random(int(sys.argv[2]) if len(sys.argv) > 2 else 0)
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:
        counts = Counter(pool.map(lambda case: verdict(sys.argv[1], *case), cases(Path(folder), rng)))
    print(dict(counts))
    return bool(counts["wrong"]) or counts["excused"] > MOST_EXCUSED * counts.total()


if __name__ == "__main__":
    sys.exit(main())
