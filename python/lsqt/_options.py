"""Keywords as the program's flags. The program's own parser lists and checks them."""

import difflib
import json
import os
import re
import textwrap
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from . import _native
from ._values import Ids, cell_texts


@dataclass(frozen=True)
class Flag:
    """One option of the command line."""

    names: list[str]
    help: str
    value_name: str | None
    choices: list[str]
    #: Whether it decides the routes or the positions, and not only the picture.
    is_structural: bool
    is_for_viewer: bool


@cache
def flags() -> dict[str, Flag]:
    """Each flag, under every keyword that stands for it."""
    listed = [Flag(**fields) for fields in json.loads(_native.flags())]
    return {name.replace("-", "_"): flag for flag in listed for name in flag.names}


def by_flag(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that are not None, under their flags' main keywords."""
    for keyword in options.keys() - flags().keys():
        close = difflib.get_close_matches(keyword, flags(), n=1)
        hint = f"; did you mean {close[0]!r}?" if close else ""
        raise TypeError(f"unexpected keyword argument {keyword!r}{hint}")
    return {
        flags()[keyword].names[0].replace("-", "_"): value
        for keyword, value in options.items()
        if value is not None
    }


def words(options: Mapping[str, Any], ids: Ids) -> list[str]:
    """The command line for what `by_flag` gave."""
    line = []
    for keyword, value in options.items():
        flag = flags()[keyword]
        if flag.value_name is not None:
            line.append(f"--{flag.names[0]}={_text(flag, value, ids)}")
        elif value not in (True, False):
            raise TypeError(f"{keyword} must be True or False, not {value!r}")
        elif value:
            line.append(f"--{flag.names[0]}")
    return line


def _text(flag: Flag, value: Any, ids: Ids) -> str:
    kind = flag.value_name or ""
    if kind.startswith(("VERTEX", "VERTICES")):
        return ",".join(ids.texts_of(value if isinstance(value, list) else [value]))
    if isinstance(value, bool):
        return (("no", "yes") if "yes" in flag.choices else ("off", "on"))[value]
    if isinstance(value, Mapping):
        pairs = zip(cell_texts(value), value.values(), strict=True)
        return ",".join(f"{key}={item}" for key, item in pairs)
    if isinstance(value, list | tuple):
        return ("x" if kind.startswith("WxH") else ",").join(map(str, value))
    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)


def in_keywords(message: str) -> str:
    """One of the program's messages, with keywords where it has flags."""

    def keyword(match: re.Match[str]) -> str:
        name = match[1].replace("-", "_")
        return f"{name}=" if name in flags() else match[0]

    return re.sub(r"(?<![\w\"-])--([a-z][a-z-]*)(?: <[^>]*>)?", keyword, message)


def listing() -> str:
    """Every keyword with its help, for a docstring."""
    entries = (
        f"{keyword}: {in_keywords(flag.help)}" + (f" ({', '.join(flag.choices)})" if flag.choices else "")
        for keyword, flag in flags().items()
        if keyword == flag.names[0].replace("-", "_") and keyword != "nodes"
    )
    indents: dict[str, Any] = {"initial_indent": " " * 8, "subsequent_indent": " " * 12}
    return "\n".join(textwrap.fill(entry, 88, **indents) for entry in entries)
