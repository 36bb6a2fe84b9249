"""A drawing in a notebook, or in the native viewer."""

import base64
import html
import json
import struct
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from . import _native
from ._jobs import InputWarning
from ._options import Settings

NOTEBOOK_SIZE = (960, 600)


def notebook_output(save: Callable[[Path], None]) -> dict[str, str]:
    """The interactive page, and a PNG for viewers that run no scripts."""
    with TemporaryDirectory() as folder:
        picture, page = Path(folder, "drawing.png"), Path(folder, "drawing.html")
        save(picture)
        pixels = picture.read_bytes()
        png = base64.b64encode(pixels).decode()
        try:
            save(page)
        except ValueError as too_large:
            warnings.warn(f"showing only a picture: {too_large}", InputWarning, stacklevel=2)
            return {"image/png": png}
        source = html.escape(page.read_text(encoding="utf-8"))
    width, _ = struct.unpack(">II", pixels[16:24])
    # Viewers that prefer HTML but strip its frames are left with the picture beneath.
    markup = (
        f'<div style="position:relative;max-width:{width}px">'
        f'<img src="data:image/png;base64,{png}" alt="A graph with bundled edges" '
        'style="display:block;width:100%;margin:0">'
        '<iframe title="A graph with bundled edges" sandbox="allow-scripts allow-downloads" '
        'style="position:absolute;inset:0;width:100%;height:100%;border:0" '
        f'srcdoc="{source}"></iframe></div>'
    )
    return {"text/html": markup, "image/png": png}


def open_viewer(save: Callable[[Path], None], settings: Settings) -> subprocess.Popen[bytes]:
    """Starts the viewer on a saved drawing. It outlives this process and its Ctrl-C."""
    if not _native.has_display():
        raise RuntimeError('there is no display; save("page.html") needs none')
    # Windows cannot remove a file while the viewer has it open.
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, "drawing.json")
        save(path)
        with path.open("rb") as saved:
            command = [sys.executable, "-c", f"import {__name__} as it; it.view()", json.dumps(settings)]
            viewer = subprocess.Popen(command, stdin=saved, **_apart())
    threading.Thread(target=viewer.wait, daemon=True).start()
    return viewer


def _apart() -> dict[str, Any]:
    """Popen's keywords for a process that this one's Ctrl-C does not reach."""
    if sys.platform == "win32":
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return {"start_new_session": True}


def view() -> None:
    """What the viewer's process runs."""
    settings = [(name, value) for name, value in json.loads(sys.argv[1])]
    sys.exit(_native.view(_native.Job(settings, lambda phase, fraction: None)))
