"""Ids and attributes, between the caller's types and the pipeline's text."""

import json
import sys
from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from functools import cached_property
from typing import Any

from . import _native


def is_from(value: object, module: str, *names: str) -> bool:
    """Whether a value is of one of a library's classes. It never imports the library."""
    library = sys.modules.get(module)
    return library is not None and any(isinstance(value, getattr(library, name, ())) for name in names)


def simplified(value: Any) -> tuple[object, bool]:
    """An unusual value as None, a number or text, and whether that text is JSON."""
    pandas = sys.modules.get("pandas")
    if pandas and (value is pandas.NA or value is pandas.NaT):
        return None, False
    if is_from(value, "numpy", "bool_", "integer"):
        return value.item(), False
    if is_from(value, "numpy", "floating") or isinstance(value, Decimal):
        return float(value), False
    if isinstance(value, list | tuple | dict) or is_from(value, "numpy", "ndarray"):
        try:
            text = json.dumps(value, default=_listed, ensure_ascii=False)
            if "NaN" not in text and "Infinity" not in text:
                return text, True
        except (TypeError, ValueError):
            pass
    return str(value), False


def _listed(value: Any) -> object:
    return value.tolist() if hasattr(value, "tolist") else str(value)


def cell_texts(values: Iterable[Any]) -> list[str]:
    """Values as a file would have them; a missing one is empty."""
    return [text or "" for text in _native.texts(values)]


class Ids:
    """The caller's ids, each with a text that no other has."""

    def __init__(self, values: list[Any], texts: list[str] | None = None) -> None:
        self.values = values
        self.texts = _distinct_texts(values) if texts is None else texts

    def texts_of(self, values: Iterable[Hashable]) -> list[str]:
        """What the pipeline calls these values, whether or not they are ids."""
        values = list(values)
        pairs = zip(values, cell_texts(values), strict=True)
        return [self._text_of_value.get(value, text) for value, text in pairs]

    def by_text(self) -> Mapping[str, Any]:
        return dict(zip(self.texts, self.values, strict=True))

    @cached_property
    def _text_of_value(self) -> Mapping[Any, str]:
        return dict(zip(self.values, self.texts, strict=True))


def _distinct_texts(values: list[Any]) -> list[str]:
    """The number 1 and the text "1" are different vertices, so the later gets a mark."""
    texts = cell_texts(values)
    taken = set(texts)
    if len(taken) < len(texts):
        seen = set()
        for place, text in enumerate(texts):
            if text in seen:
                texts[place] = f"{text} #{place}"
                while texts[place] in taken:
                    texts[place] += "'"
            seen.add(text)
    return texts
