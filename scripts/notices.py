#!/usr/bin/env python3
"""Writes the notices of what lsqt's program, wheel and page hold of others' work, from the lock files.

    scripts/notices.py [--check]

It fails on a licence that is not permissive. With --check it writes nothing, and fails on a stale file.
"""

import argparse
import json
import re
import subprocess
import sys
import textwrap
from collections import defaultdict
from pathlib import Path
from typing import Any

Crate = dict[str, Any]

ROOT = Path(__file__).resolve().parent.parent
SYSTEMS = ["unknown-linux-gnu", "apple-darwin", "pc-windows-msvc"]
# Of the licences that a crate offers, the earliest here is taken.
PERMITTED = ["Apache-2.0", "MIT", "BSD-3-Clause", "BSD-2-Clause", "ISC", "Zlib", "BSL-1.0", "Unicode-3.0"]
PERMITTED += ["bzip2-1.0.6", "IJG", "OFL-1.1", "Ubuntu-font-1.0"]
# For a crate that is published without its licence: another that has the text, and the text's first words.
STANDARD_TEXTS = {
    "MIT": ("bytes", "Permission is hereby granted"),
    "BSD-3-Clause": ("alloc-no-stdlib", "Redistribution and use"),
    "BSL-1.0": ("error-code", "Boost Software License"),
}
RULE = "\n\n" + "=" * 78 + "\n"

PREAMBLE = """Third-party notices for lsqt

The program and the Python package hold the work below, on one system or another, and Rust's standard
library (MIT OR Apache-2.0). scripts/notices.py writes this file.

This software is based in part on the work of the Independent JPEG Group.

Three fonts are under the licences given below for epaint_default_fonts, which do not name them:
  Ubuntu Light, copyright 2011 Canonical Ltd: Ubuntu Font Licence 1.0
  Noto Emoji, copyright 2013 Google Inc: SIL Open Font License 1.1
  Cantarell, copyright 2009-2011 Understanding Limited and 2010-2011 Jakub Steiner: the same

The sample "debian" is from the package index of the Debian Project."""

DATA = """Coasts and borders on maps are from Natural Earth, which is in the public domain.

The samples "flare" (by Jeffrey Heer and the UC Berkeley Visualization Lab) and "flights" (from the US
Bureau of Transportation Statistics) are from vega-datasets, by the Vega project, on these terms:"""

PAGE = """This page's script and style are lsqt's, under MIT OR Apache-2.0. It holds no other code and no font.
Its graph is its author's, unless it is one of the samples below. It may hold the following."""


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--locked"], cwd=ROOT, encoding="utf-8")


def linked_crates() -> list[Crate]:
    """The crates whose code is in a release for any system."""
    targets = [f"--target={chip}-{system}" for chip in ["x86_64", "aarch64"] for system in SYSTEMS]
    tree = cargo("tree", "--workspace", "--edges=normal,no-proc-macro", "--prefix=none", *targets)
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    crates = json.loads(cargo("metadata", "--format-version=1"))["packages"]
    return [
        crate for crate in crates if crate["source"] and (crate["name"], "v" + crate["version"]) in linked
    ]


def licences_taken(crate: Crate) -> set[str]:
    taken = set()
    for choice in (crate["license"] or "").split(" AND "):
        offered = re.split(r" OR | ?/ ?", choice.strip("()"))
        permitted = [licence for licence in PERMITTED if licence in offered]
        if not permitted:
            sys.exit(f"{crate['name']} is under {crate['license']}, which lsqt cannot ship")
        taken.add(permitted[0])
    return taken


def read(file: Path) -> str:
    return "\n".join(line.rstrip() for line in file.read_text("utf-8", "replace").splitlines()).strip("\n")


def papers(crate: Crate) -> dict[str, str]:
    """The texts of a crate's licences and notices, by their paths in it."""
    folder = Path(crate["manifest_path"]).parent
    paths = sorted(file.relative_to(folder).as_posix() for file in folder.rglob("*") if file.is_file())
    wanted = r"(?i)(^|/)(licen[cs]e|copying|copyright|notice)[^/]*$|^fonts/.*\.txt$"
    # zstd's COPYING is the GPL, which it offers as a choice.
    unwanted = r"^tests/|\.rs$|^zstd/COPYING$"
    return {
        path: read(folder / path)
        for path in paths
        if re.search(wanted, path) and not re.search(unwanted, path)
    }


def standard_text(licence: str, crates: list[Crate]) -> str:
    name, start = STANDARD_TEXTS[licence]
    texts = (text for crate in crates if crate["name"] == name for text in papers(crate).values())
    return next(text[text.index(start) :] for text in texts if start in text)


def texts_of(crate: Crate, crates: list[Crate]) -> list[str]:
    taken, own = licences_taken(crate), papers(crate)
    texts = [read(ROOT / "LICENSE-APACHE")] * ("Apache-2.0" in taken)
    for path, text in own.items():
        is_apache = "apache" in path.lower() or text.lstrip().startswith("Apache License")
        is_not_taken = taken == {"Apache-2.0"} and re.match(r"(?i)licen[cs]e[^/]*$", path)
        if not (is_apache or is_not_taken):
            texts.append(text)
    if not own:
        authors = ", ".join(re.sub(r" *<.*", "", author) for author in crate["authors"]) or "its authors"
        for licence in sorted(taken - {"Apache-2.0"}):
            texts.append(f"Copyright {authors}\n\n{standard_text(licence, crates)}")
    return texts


def section(names: set[str], text: str) -> str:
    return RULE + textwrap.fill(", ".join(sorted(names)), 78, break_on_hyphens=False) + RULE[1:] + "\n" + text


def notices() -> dict[str, str]:
    crates = linked_crates()
    # Many texts differ only in where their lines break.
    holders: dict[str, set[str]] = defaultdict(set)
    wordings: dict[str, str] = {}
    for crate in sorted(crates, key=lambda crate: (crate["name"], crate["version"])):
        for text in texts_of(crate, crates):
            words = " ".join(text.split())
            holders[words].add(crate["name"])
            wordings.setdefault(words, text)
    data = f"{DATA}\n\n{standard_text('BSD-3-Clause', crates)}"
    program = f"{PREAMBLE}\n\n{data}" + "".join(section(holders[words], wordings[words]) for words in holders)

    packages = json.loads(read(ROOT / "web/package-lock.json"))["packages"]
    if embedded := [name for name, package in packages.items() if name and not package.get("dev")]:
        sys.exit(f"the page's notices say that it holds no code of others, but it depends on {embedded}")
    [palettes] = [papers(crate)["NOTICE"] for crate in crates if crate["name"] == "colorous"]
    # It goes in an HTML comment, which cannot hold two dashes.
    palettes = re.sub(r"\n\n---(?=\n)", "", palettes)
    page = (
        f"{PAGE}\n\n{data}\n\nNamed palettes are from the colorous crate, whose notice follows.\n\n{palettes}"
    )
    assert "--" not in page
    return {"THIRD-PARTY-NOTICES.txt": program + "\n", "web/NOTICES.txt": page + "\n"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--check", action="store_true", help="compare the files, and write nothing")
    check = parser.parse_args().check
    for name, text in notices().items():
        if not check:
            (ROOT / name).write_bytes(text.encode())
        elif (ROOT / name).read_text("utf-8") != text:
            sys.exit(f"{name} is out of date; run scripts/notices.py")


if __name__ == "__main__":
    main()
