"""Data frames and arrays on their way in, and data frames on their way out."""

import csv
from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import narwhals as nw
import numpy as np
from numpy.typing import NDArray

from . import _native
from ._values import Ids, cell_texts, is_from

#: A column: a NumPy array, or a series of narwhals.
Column = Any

#: The program's reader judges what each column is for by this many rows.
_HEAD_ROWS = 200
_LIBRARIES = ("pandas", "polars", "pyarrow")


def from_frame(frame: nw.DataFrame[Any], job: _native.Job, bipartite: bool) -> tuple[_native.Tables, Ids]:
    """A data frame with a row for each edge."""
    header = [str(name) for name in frame.columns]
    return from_columns(header, list(frame.iter_columns()), job, bipartite)


def from_columns(
    header: list[str] | None, columns: list[Column], job: _native.Job, bipartite: bool
) -> tuple[_native.Tables, Ids]:
    """Columns with a row for each edge."""
    if len(columns) < 2 or len(columns[0]) == 0:
        raise ValueError("a table of edges needs a row, and a column for each end")
    heads = (cell_texts(_values(column[:_HEAD_ROWS])) for column in columns)
    head = [list(row) for row in zip(*heads, strict=True)]
    chosen = _native.end_columns(job, header, head)
    ends, ids = _numbered([columns[end] for end in chosen], bipartite)
    tables = _native.Tables("the table", ids.texts, bytes(ends))
    tables.as_table(header, head)
    for place, column in enumerate(columns):
        add_column(tables, "", np.empty(0) if place in chosen else column)
    if bipartite:
        sides = [side for side, _ in ids.values]
        tables.add_column(False, "side", "O", sides)
    return tables, ids


def add_column(tables: _native.Tables, name: str, column: Column) -> None:
    """Gives the edges an attribute."""
    numbers = _numbers(column)
    if numbers is None:
        tables.add_column(True, name, "O", _values(column))
    else:
        tables.add_column(True, name, numbers.dtype.kind, numbers.tobytes())


def _values(column: Column) -> list[Any]:
    return list(column.tolist() if isinstance(column, np.ndarray) else column.to_list())


def _numbers(column: Column) -> NDArray[Any] | None:
    """The column as 64-bit numbers, if that loses nothing."""
    if not isinstance(column, np.ndarray):
        is_whole = column.dtype.is_integer() and not column.null_count()
        if not (is_whole or column.dtype.is_float()):
            return None
        column = column.to_numpy()
    kind = column.dtype.kind
    if kind == "i" or (kind == "u" and column.max(initial=0) < 2**63):
        return np.asarray(column, np.int64)
    return np.asarray(column, np.float64) if kind == "f" else None


def _numbered(ends: list[Column], bipartite: bool) -> tuple[bytearray, Ids]:
    """Each edge's ends as numbers of vertices, in the order that those first appear."""
    whole = [numbers for numbers in map(_numbers, ends) if numbers is not None and numbers.dtype.kind == "i"]
    if len(whole) == 2 and not bipartite:
        numbers, distinct = _native.number_ends(np.column_stack(whole).tobytes())
        values = np.frombuffer(distinct, np.int64).tolist()
        return numbers, Ids(values, list(map(str, values)))

    known: dict[Any, int] = {}
    keys = []
    for side, column in zip(("source", "target"), ends, strict=True):
        codes, values = _factorised(column, side)
        if bipartite:
            values = [(side, value) for value in values]
        places = [known.setdefault(value, len(known)) for value in values]
        keys.append(np.array(places, np.int64)[codes])
    numbers, distinct = _native.number_ends(np.column_stack(keys).tobytes())
    values = list(known)
    return numbers, Ids([values[key] for key in np.frombuffer(distinct, np.int64).tolist()])


def _factorised(column: Column, side: str) -> tuple[NDArray[Any], list[Any]]:
    """Each row's place among the column's distinct values, and those."""
    native: Any = column if isinstance(column, np.ndarray) else column.to_native()
    is_text = column is not native and column.dtype == nw.String
    if is_from(native, "pandas", "Series") and native.dtype != object:
        codes, distinct = native.factorize(use_na_sentinel=False)
        values = distinct.tolist()
    elif is_text and not column.implementation.is_pandas_like() and not column.null_count():
        values = column.unique().to_list()
        codes = column.replace_strict(values, list(range(len(values)))).to_numpy()
    else:
        known: dict[Any, int] = {}
        codes = np.empty(len(column), np.int64)
        for row, value in enumerate(_values(column)):
            try:
                codes[row] = known.setdefault(value, len(known))
            except TypeError:
                cause = f"the {side} {value!r} is not hashable, so it cannot be an id"
                raise TypeError(f"row {row}: {cause}") from None
        values = list(known)
    missing = [at for at, text in enumerate(_native.texts(values)) if text is None]
    if missing:
        raise ValueError(f"row {np.isin(codes, missing).argmax()}: the {side} is missing")
    return codes, values


def vertex_columns(nodes: Any, ids: Ids) -> dict[str, list[Any]]:
    """A data frame of vertices. A pandas index is a column, if it may hold the ids."""
    frame = nw.from_native(nodes, eager_only=True, pass_through=True)
    if not isinstance(frame, nw.DataFrame):
        raise TypeError(f"nodes must be a path or a data frame, not {type(nodes).__name__}")
    columns = {str(column.name): column.to_list() for column in frame.iter_columns()}
    index = nw.maybe_get_index(frame)
    if index is not None:
        known = set(ids.texts)
        enough = min(len(frame), len(known)) / 2
        holds_ids = (
            len(known.intersection(cell_texts(values))) > enough
            for values in columns.values()
            if not any(isinstance(value, float) for value in values[:_HEAD_ROWS])
        )
        is_plain = index.name is None and index.dtype.kind == "i"
        if not is_plain or (known and not any(holds_ids)):
            columns.setdefault(str(index.name or "index"), index.tolist())
    return columns


def write_vertices(columns: dict[str, list[Any]], path: Path) -> None:
    """Writes them for the program's reader, which joins them to the graph as it would a file."""
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_ALL)
        writer.writerow(columns)
        writer.writerows(zip(*map(cell_texts, columns.values()), strict=True))


def library_of(*tables: object) -> str | None:
    """The library of the first data frame among these, or else the first that is installed."""
    used = (type(table).__module__.partition(".")[0] for table in tables)
    installed = (name for name in _LIBRARIES if find_spec(name))
    return next((name for name in used if name in _LIBRARIES), None) or next(installed, None)


def data_frame(columns: dict[str, Any], library: str | None) -> Any:
    """The columns in that library's table. With no library they stay a dictionary."""
    if library is None:
        return columns
    module = import_module(library)
    if library == "pandas":
        return module.DataFrame({name: _for_pandas(values) for name, values in columns.items()})
    column, table = (module.Series, module.DataFrame) if library == "polars" else (module.array, module.table)

    def typed(values: Sequence[Any]) -> Any:
        try:
            return column(values)
        except (TypeError, ValueError, OverflowError):
            # These libraries have no column of mixed types.
            return column(_native.texts(values))

    return table({name: typed(values) for name, values in columns.items()})


def _for_pandas(values: Any) -> Any:
    """Whole numbers with gaps among them would otherwise become floats."""
    if isinstance(values, list) and set(map(type, values)) == {int, type(None)}:
        return np.array(values, object)
    return values
