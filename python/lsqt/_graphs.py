"""Other libraries' graphs, matrices and arrays, as the pipeline's tables."""

from typing import Any

import narwhals as nw
import numpy as np

from . import _native
from ._tables import add_column, from_columns, from_frame
from ._values import Ids, is_from


def tables(graph: Any, job: _native.Job, bipartite: bool) -> tuple[_native.Tables, Ids]:
    """Any graph that is not a file."""
    if is_from(graph, "networkx", "Graph"):
        return _from_networkx(graph)
    if is_from(graph, "igraph", "Graph"):
        return _from_igraph(graph)
    if is_from(graph, "scipy.sparse", "spmatrix", "sparray"):
        return _from_matrix(graph, bipartite)
    if isinstance(graph, np.ndarray | list | tuple):
        return from_columns(None, _columns(graph), job, bipartite)
    frame = nw.from_native(graph, pass_through=True)
    if isinstance(frame, nw.LazyFrame):
        frame = frame.collect()
    if isinstance(frame, nw.DataFrame):
        return from_frame(frame, job, bipartite)
    raise TypeError(
        "expected a path, a NetworkX or igraph graph, a data frame, a sparse matrix "
        f"or an array of edges, not {type(graph).__name__}"
    )


def _from_networkx(graph: Any) -> tuple[_native.Tables, Ids]:
    ids = Ids([vertex for vertex, _ in graph.adjacency()])
    tables = _native.Tables("the graph", ids.texts, b"")
    tables.add_networkx(graph, {vertex: at for at, vertex in enumerate(ids.values)})
    return tables, ids


def _from_igraph(graph: Any) -> tuple[_native.Tables, Ids]:
    """Its vertices go by their names, if each has one of its own, or else by index."""
    attributes = graph.vs.attributes()
    names = graph.vs["name"] if "name" in attributes else [None]
    is_named = None not in names and len(set(names)) == len(names)
    ids = Ids(names if is_named else list(range(graph.vcount())))
    ends = np.array(graph.get_edgelist(), np.uint32)
    tables = _native.Tables("the graph", ids.texts, ends.tobytes())
    tables.as_graph(graph.is_directed())
    for name in attributes:
        tables.add_column(False, name, "O", graph.vs[name])
    for name in graph.es.attributes():
        tables.add_column(True, name, "O", graph.es[name])
    return tables, ids


def _from_matrix(matrix: Any, bipartite: bool) -> tuple[_native.Tables, Ids]:
    """The columns of a bipartite matrix are numbered after its rows, as in NetworkX."""
    if matrix.ndim != 2 or matrix.dtype.kind == "c":
        raise ValueError("a matrix must have two dimensions and real entries")
    cells = matrix.tocsr(copy=True)
    cells.sum_duplicates()
    cells.eliminate_zeros()
    cells = cells.tocoo()
    rows, columns = matrix.shape
    offset = rows if bipartite or rows != columns else 0
    ids = Ids(list(range(offset + columns)))
    ends = np.column_stack([cells.row, cells.col + offset]).astype(np.uint32)
    tables = _native.Tables("the matrix", ids.texts, ends.tobytes())
    if offset:
        tables.as_graph(False)
        tables.add_column(False, "side", "O", ["row"] * rows + ["column"] * columns)
    else:
        tables.as_matrix()
    if (cells.data != 1).any():
        add_column(tables, "weight", cells.data.astype(float))
    return tables, ids


def _columns(edges: Any) -> list[Any]:
    """The columns of an array or a list whose rows are two ends and perhaps a weight."""
    if isinstance(edges, np.ndarray):
        if edges.ndim != 2 or edges.shape[1] not in (2, 3):
            raise ValueError(
                f"an array of edges has the shape (m, 2) or (m, 3), not {edges.shape}; "
                "give an adjacency matrix as scipy.sparse.csr_array(matrix)"
            )
        return list(np.asarray(edges).T)
    for row, edge in enumerate(edges):
        width = len(edge) if isinstance(edge, list | tuple | np.ndarray) else 0
        if width not in (2, 3) or width != len(edges[0]):
            raise ValueError(
                f"row {row}: expected two ends, with a weight in every row or none, not {edge!r}"
            )
    columns = zip(*edges, strict=True) if edges else [(), ()]
    return [np.fromiter(column, object, len(edges)) for column in columns]
