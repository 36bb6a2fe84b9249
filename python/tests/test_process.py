import json
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
import warnings
from pathlib import Path

import lsqt
import numpy as np
import pytest

#: Takes many seconds, unless it is stopped.
LONG_JOB = {"graph": np.random.default_rng(0).integers(0, 200_000, (1_000_000, 2)), "effort": "best"}


def test_other_threads_run_during_work_and_ctrl_c_stops_it():
    phases, working = [], threading.Event()

    def interrupt():
        working.wait()
        os.kill(os.getpid(), signal.SIGINT)

    def report(phase, fraction):
        phases.append(phase)
        if phase:
            working.set()

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        lsqt.bundle(**LONG_JOB, progress=report)
    assert not any("lay" in phase for phase in phases)
    assert lsqt.bundle([(1, 2)]).stats["edges"] == 1


def test_long_work_shows_progress(monkeypatch):
    class Terminal:
        def isatty(self):
            return True

        def write(self, text):
            if "lsqt" in text:
                raise InterruptedError(text)

        def flush(self):
            pass

    monkeypatch.setattr(sys, "stderr", Terminal())
    with pytest.raises(InterruptedError, match=r"lsqt: \w+.*, \d+ s"):
        lsqt.bundle(**LONG_JOB)


def positions(threads):
    return lsqt.bundle("sample:flare", threads=threads).positions


def test_it_works_after_a_fork_and_on_any_number_of_threads():
    wanted = positions(None)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.map_async(positions, [1, 3]).get(300) == [wanted, wanted]


def test_a_trace_is_written():
    lsqt.bundle("sample:flare", trace="trace.json").save("a.json")
    assert "layout" in {event["name"] for event in json.loads(Path("trace.json").read_text())["traceEvents"]}


def test_the_command_has_the_programs_exit_statuses():
    command = Path(sys.executable).with_name("lsqt")
    for words, status in (("--version", 0), ("stats absent.csv", 1), ("stats --nonsense", 2)):
        assert subprocess.run([command, *words.split()], check=False).returncode == status


def test_show_says_when_there_is_no_display(monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    with pytest.raises(RuntimeError, match="no display"):
        lsqt.bundle([(1, 2)]).show()


def test_on_windows_the_viewer_is_out_of_reach_of_ctrl_c(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0x200, raising=False)
    assert lsqt._display._apart() == {"creationflags": 0x200}


def test_show_opens_a_window_each_time_without_waiting(monkeypatch, novel):
    def windows():
        search = ["xdotool", "search", "--onlyvisible", "--name", "lsqt"]
        return subprocess.run(search, capture_output=True, check=False).stdout.split()

    screen = subprocess.Popen(["Xvfb", "-displayfd", "1", "-noreset"], stdout=subprocess.PIPE)
    started = [screen]
    try:
        monkeypatch.setenv("DISPLAY", f":{int(screen.stdout.readline())}")
        monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
        drawing = lsqt.bundle(novel, transparent=True)
        started += [drawing.show(size=(500, 400), theme=theme) for theme in ("dark", "light")]
        deadline = time.monotonic() + 300
        while len(windows()) < 2:
            assert time.monotonic() < deadline
            assert all(process.poll() is None for process in started)
            time.sleep(0.2)
    finally:
        for process in reversed(started):
            process.kill()
            process.wait()


def test_a_decoder_that_panics_on_a_damaged_file_gives_only_an_error(capfd):
    import pandas as pd

    whole = pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"]}).to_parquet()
    errors = []
    for at in range(len(whole)):
        Path("edges.parquet").write_bytes(whole[:at] + b"\x01" + whole[at + 1 :])
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                lsqt.bundle("edges.parquet", layout="none")
            except ValueError as error:
                errors.append(str(error))
    assert any("lengths and offsets disagree" in error for error in errors)
    assert "panicked" not in capfd.readouterr().err
