import json
import os
import signal
import subprocess
import sys

import pytest
from typer.testing import CliRunner

# A viewer that a test starts would compile in the background, and take a core from the other tests.
os.environ.setdefault("ANTCOLONY_NO_PRECOMPILE", "1")
# A shell's background job ignores Ctrl-C, and so would the commands that tests start and then interrupt.
if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_collection_modifyitems(items):
    """The browser's files take longest, so they start first and no worker is left to end alone."""
    items.sort(key=lambda item: "browser" not in item.fixturenames)


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Run a command in this process, in an empty folder, and check its exit status."""
    from antcolony.cli.app import app

    monkeypatch.chdir(tmp_path)

    def invoke(*arguments, status=0):
        result = CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return invoke


@pytest.fixture
def cli_json(cli):
    """The document that a command prints with --json, read as strict JSON."""

    def refuse(constant):
        raise AssertionError(f"{constant} is not strict JSON")

    return lambda *arguments, **checks: json.loads(cli(*arguments, "--json", **checks).stdout, parse_constant=refuse)


@pytest.fixture
def fresh_process(tmp_path):
    """Run a command in a new process, in which any warning is an error."""

    def invoke(*arguments, folder=tmp_path, **environment):
        command = [sys.executable, "-W", "error", "-m", "antcolony", *map(str, arguments)]
        return subprocess.run(command, cwd=folder, env=os.environ | environment, capture_output=True, encoding="utf-8")

    return invoke
