"""Keywords on their way to the library's settings, which check their values."""

import difflib
import inspect
import os
import re
import textwrap
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from . import _native
from ._keywords import BundleKeywords
from ._values import Ids, cell_texts

#: Each option's name, and its value or values as text.
Settings = list[tuple[str, str | list[str]]]
_Function = TypeVar("_Function", bound=Callable[..., Any])

_VALUE_NAMES = {name.replace("-", "_"): value_name for name, value_name, _ in _native.settings()}


def checked(options: Mapping[str, Any], allowed: type, misplaced: str = "") -> dict[str, Any]:
    """The options that are not None, in one spelling. `misplaced` is said of one that only others take."""
    for keyword, value in options.items():
        if keyword not in BundleKeywords.__annotations__:
            close = difflib.get_close_matches(keyword, allowed.__annotations__, n=1)
            hint = f"; did you mean {close[0]!r}?" if close else ""
            raise TypeError(f"unexpected keyword argument {keyword!r}{hint}")
        if keyword not in allowed.__annotations__ and value is not None:
            raise TypeError(f"{keyword} {misplaced}")
    return {key.replace("color", "colour"): value for key, value in options.items() if value is not None}


def settings(options: Mapping[str, Any], ids: Ids) -> Settings:
    """What `checked` gave, with vertices under the names that the library knows them by."""
    return [(keyword, _value(keyword, value, ids)) for keyword, value in options.items()]


def _value(keyword: str, value: Any, ids: Ids) -> str | list[str]:
    value_name = _VALUE_NAMES[keyword]
    if value_name.startswith("VERTEX"):
        # A tuple can be an id, so it is a list only where one vertex would not do.
        is_list = isinstance(value, list | tuple if " " in value_name else list)
        return ids.texts_of(value) if is_list else ids.texts_of([value])[0]
    if not value_name and value not in (True, False):
        raise TypeError(f"{keyword} must be True or False, not {value!r}")
    if isinstance(value, bool) or not value_name:
        return "on" if value else "off"
    if isinstance(value, Mapping):
        return [f"{key}={item}" for key, item in zip(cell_texts(value), value.values(), strict=True)]
    if isinstance(value, list | tuple):
        return list(map(str, value))
    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)


def in_keywords(message: str) -> str:
    """One of the library's messages, with keywords where it has flags."""

    def keyword(match: re.Match[str]) -> str:
        name = match[1].replace("-", "_")
        return f"{name}=" if name in _VALUE_NAMES else match[0]

    # One word that ends a clause is the flag's value, and follows the sign with no space.
    return re.sub(r"(?<![\w\"-])--([a-z][a-z-]*)(?: (?=\w+(?:;|$)))?", keyword, message)


def taking(keywords: type) -> Callable[[_Function], _Function]:
    """Spells these keywords out in a function's signature and docstring, for `help` and for notebooks."""
    types = keywords.__annotations__
    helps = ((name.replace("-", "_"), text) for name, _, text in _native.settings())
    indents: dict[str, Any] = {"initial_indent": " " * 4, "subsequent_indent": " " * 8}
    entries = [
        textwrap.fill(f"{key}: {in_keywords(text)}", 88, **indents) for key, text in helps if key in types
    ]

    def spell_out(function: _Function) -> _Function:
        signature, by_name = inspect.signature(function), inspect.Parameter.KEYWORD_ONLY
        *parameters, _ = signature.parameters.values()
        parameters += [inspect.Parameter(key, by_name, default=None, annotation=types[key]) for key in types]
        vars(function)["__signature__"] = signature.replace(parameters=parameters)
        function.__doc__ = "\n".join([inspect.getdoc(function) or "", "", "Options:", *entries, ""])
        return function

    return spell_out
