import json
import subprocess
import sys

import matplotlib
import networkx as nx
import pytest

matplotlib.use("agg")


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def program():
    """Runs the wheel's `lsqt` command, and parses the JSON that it prints."""

    def run(*words):
        command = [sys.executable, "-m", "lsqt", *words]
        return json.loads(subprocess.check_output(command) or "null")

    return run


@pytest.fixture
def novel():
    return nx.les_miserables_graph()
