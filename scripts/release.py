#!/usr/bin/env python3
"""Builds this system's archive of the program and its wheel, with checksums, in target/dist.

    pip install --requirement scripts/release-requirements.txt
    python scripts/release.py [--program-only]

Each is then tried in an empty folder. With --program-only, it stops at target/release/lsqt.
"""

import argparse
import hashlib
import json
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TARGET = ROOT / "target"
DIST = TARGET / "dist"
WINDOWS = sys.platform == "win32"
PROGRAM = "lsqt.exe" if WINDOWS else "lsqt"
NOTICES = "THIRD-PARTY-NOTICES.txt"
PAPERS = ["README.md", "CHANGELOG.md", "LICENSE-APACHE", "LICENSE-MIT", NOTICES]
# That of Debian 10 and Red Hat 8, which clusters still run.
OLDEST_GLIBC = "2.28"


def run(*command: str | Path, folder: Path = ROOT) -> str:
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def link_for_other_machines(host: str) -> None:
    """Has the build rely on nothing that an older or barer system than this one would lack."""
    if WINDOWS:
        os.environ["RUSTFLAGS"] = "-C target-feature=+crt-static"
    elif sys.platform == "darwin":
        os.environ["MACOSX_DEPLOYMENT_TARGET"] = "11.0"
    else:
        # Zig's linker can aim at any glibc. `maturin --zig` would build every crate a second time.
        compiler, target = TARGET / "zig" / "cc", f"{platform.machine()}-linux-gnu.{OLDEST_GLIBC}"
        compiler.parent.mkdir(parents=True, exist_ok=True)
        compiler.write_text(f'#!/bin/sh\nexec maturin zig cc -- -target {target} "$@"\n')
        compiler.chmod(0o755)
        name = host.replace("-", "_")
        os.environ[f"CC_{name}"] = os.environ[f"CARGO_TARGET_{name.upper()}_LINKER"] = str(compiler)


def build_program() -> Path:
    # With the whole workspace, the dependencies have the features that the wheel needs too.
    run("cargo", "build", "--locked", "--release", "--workspace", "--bin", "lsqt", "--timings")
    return TARGET / "release" / PROGRAM


def pack(program: Path, name: str) -> Path:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, name)
        shutil.copytree(ROOT / "docs", folder / "docs")
        for file in [program, *(ROOT / paper for paper in PAPERS)]:
            shutil.copy(file, folder)
        return Path(shutil.make_archive(str(DIST / name), "zip" if WINDOWS else "gztar", scratch, name))


def build_wheel() -> Path:
    manylinux = ["--compatibility", "manylinux_" + OLDEST_GLIBC.replace(".", "_")]
    run("maturin", "build", "--locked", "--release", "--out", DIST, *manylinux * (sys.platform == "linux"))
    [wheel] = DIST.glob("*.whl")
    return wheel


def try_program(program: Path, folder: Path) -> None:
    (folder / "edges.csv").write_text("source,target\na,b\nb,c\nc,a\n")
    assert json.loads(run(program, "stats", "edges.csv", "--json", folder=folder))["edges"] == 3
    for name, start in [("a.png", b"\x89PNG"), ("a.pdf", b"%PDF"), ("a.html", b"<!doctype html>")]:
        run(program, "render", "sample:flights", "-o", name, folder=folder)
        assert (folder / name).read_bytes().startswith(start), name


def try_archive(archive: Path, name: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        shutil.unpack_archive(archive, scratch)
        assert Path(scratch, name, NOTICES).is_file()
        try_program(Path(scratch, name, PROGRAM), Path(scratch))


def try_wheel(wheel: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        venv.create(folder / "environment", with_pip=True)
        programs = folder / "environment" / ("Scripts" if WINDOWS else "bin")
        run(programs / "python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check", wheel)
        assert any(folder.glob(f"environment/**/lsqt-*.dist-info/licenses/{NOTICES}"))
        script = "import lsqt; lsqt.bundle([(1, 2), (2, 3), (3, 1)]).save('triangle.svg')"
        run(programs / "python", "-I", "-c", script, folder=folder)
        assert "<svg" in (folder / "triangle.svg").read_text(encoding="utf-8")
        try_program(programs / PROGRAM, folder)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--program-only", action="store_true", help="build the program, and stop")
    program_only = parser.parse_args().program_only

    host = run("rustc", "--print", "host-tuple").strip()
    link_for_other_machines(host)
    os.environ.update(CARGO_PROFILE_RELEASE_LTO="true", CARGO_PROFILE_RELEASE_CODEGEN_UNITS="1")
    program = build_program()
    if program_only:
        return
    shutil.rmtree(DIST, ignore_errors=True)
    DIST.mkdir()
    name = f"lsqt-{run(program, '--version').split()[1]}-{host}"
    archive, wheel = pack(program, name), build_wheel()
    try_archive(archive, name)
    try_wheel(wheel)
    for file in [archive, wheel]:
        line = f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {file.name}\n"
        Path(f"{file}.sha256").write_bytes(line.encode())
        print(f"{file.relative_to(ROOT)}: {file.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
