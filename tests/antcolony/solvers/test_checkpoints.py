"""Nothing is lost: checkpoints, Ctrl-C, kills, and the files of format 1."""

import io
import json
import signal
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import numpy as np
import pytest

import antcolony

KEPT = Path(__file__).parents[2] / "data" / "format-1"
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


def started(folder, *arguments):
    """A search in another process, once it has written its first checkpoint after some work."""
    command = [sys.executable, "-m", "antcolony", "solve", "fyffe", "--seed", "3", "--checkpoint", "state", *arguments]
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    path = folder / "state"
    while process.poll() is None and not (path.exists() and path.stat().st_size > 400_000):
        time.sleep(0.02)
    return process


def header_of(path):
    with np.load(path, allow_pickle=False) as arrays:
        assert all(arrays[name].dtype.kind in "biuf" for name in arrays)
        return json.loads(arrays["header"].tobytes())


@pytest.mark.parametrize("name", ["gearbox", "taboada", "overspeed", "plem", "eleven-components"])
@pytest.mark.parametrize("stop", [1, 1234])
def test_a_resumed_search_is_the_unbroken_one(outcome, tmp_path, name, stop):
    problem, path = antcolony.load(name), tmp_path / "state"
    antcolony.solve(problem, evaluations=stop, seed=2, checkpoint=path)
    resumed = antcolony.solve(problem, evaluations=3000, resume=path)
    assert outcome(resumed) == outcome(antcolony.solve(problem, evaluations=3000, seed=2))


def test_a_sweep_resumes_too(outcome, tmp_path):
    decisions = [antcolony.Choice(name, range(12)) for name in "abc"]
    problem = antcolony.Problem.from_function(
        decisions, lambda d: {"u": d["a"] * d["b"] - d["c"], "v": d["c"] - d["a"]}, minimise=["u", "v"]
    )
    antcolony.solve(problem, evaluations=1300, seed=2, checkpoint=tmp_path / "state")
    resumed = antcolony.solve(problem, evaluations=5000, resume=tmp_path / "state")
    assert (resumed.status, resumed.evaluations) == ("optimal", 12**3)
    assert outcome(resumed) == outcome(antcolony.solve(problem, evaluations=5000, seed=2))


@posix_only
@pytest.mark.parametrize("blow", ["SIGINT", "SIGKILL"])
def test_another_process_goes_on_after_ctrl_c_or_a_kill(outcome, cli_json, tmp_path, blow):
    with started(tmp_path, "--evaluations", "1000000000", "--out", "so-far.json") as process:
        process.send_signal(getattr(signal, blow))
        _, errors = process.communicate()
    if blow == "SIGINT":
        assert process.returncode == 130, errors
        so_far = antcolony.load_result(tmp_path / "so-far.json")
        assert so_far.status == "interrupted"
        assert len(so_far.solutions) > 50
    total = header_of(tmp_path / "state")["evaluations"] + 5000
    resumed = cli_json("solve", "fyffe", "--resume", "state", "--evaluations", total)
    assert outcome(resumed) == outcome(cli_json("solve", "fyffe", "--seed", 3, "--evaluations", total))


def test_a_kill_during_a_write_leaves_the_last_checkpoint(outcome, cli, cli_json, tmp_path):
    cli("solve", "gearbox", "--seed", 1, "--evaluations", 1000, "--checkpoint", "state")
    before = Path("state").read_bytes()
    dying = "import os; os.fsync = lambda _: os._exit(9); from antcolony.cli import main; main()"
    arguments = ["solve", "gearbox", "--resume", "state", "--checkpoint", "state", "--evaluations", "2000"]
    assert subprocess.run([sys.executable, "-c", dying, *arguments], cwd=tmp_path).returncode == 9
    assert Path("state").read_bytes() == before
    assert outcome(cli_json(*arguments)) == outcome(cli_json("solve", "gearbox", "--seed", 1, "--evaluations", 2000))


def test_ctrl_c_inside_a_slow_scoring_function_keeps_the_front():
    calls = []

    def score(design):
        calls.append(design)
        if len(calls) == 500:
            raise KeyboardInterrupt
        return {"a": design["x"], "b": 1 - design["x"]}

    problem = antcolony.Problem.from_function([antcolony.Real("x", 0, 1)], score, minimise=["a", "b"])
    result = antcolony.solve(problem, evaluations=10_000, seed=0)
    assert result.status == "interrupted"
    assert len(result.solutions) > 100


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("fyffe --resume state", "different problem"),
        ("edited.toml --resume state", "different problem"),
        ("gearbox --resume state --limit cost=50", "other goals"),
        ("gearbox --resume state --seed 9", "made with seed 1"),
        ("gearbox --resume state --evaluations 10", "is the total"),
        ("gearbox --resume gearbox.toml", "not a checkpoint"),
        ("gearbox --resume cut", "damaged"),
        ("gearbox --resume missing", "no such checkpoint"),
        ("gearbox --checkpoint state", "already there"),
        ("gearbox --checkpoint other --method exact", "has no checkpoints"),
    ],
)
def test_what_does_not_fit_is_refused_and_the_checkpoint_kept(cli, arguments, message):
    cli("examples", "--copy", "gearbox")
    Path("edited.toml").write_text(Path("gearbox.toml").read_text("utf-8").replace("0.9", "0.8", 1), "utf-8")
    cli("solve", "gearbox.toml", "--seed", 1, "--evaluations", 1000, "--checkpoint", "state")
    before = Path("state").read_bytes()
    Path("cut").write_bytes(before[: len(before) // 2])
    assert message in cli("solve", *arguments.split(), status=2).stderr
    assert Path("state").read_bytes() == before


@pytest.mark.parametrize(
    "spoil",
    [
        lambda array: np.array([print], dtype=object),
        lambda array: array[:, :2],
        lambda array: array + 1000,
    ],
    ids=["pickled", "narrow", "out of range"],
)
@pytest.mark.parametrize("member", ["front.designs.npy", "method.memory.pool.designs.npy"])
def test_a_spoilt_array_is_refused(cli, member, spoil):
    cli("solve", "gearbox", "--seed", 1, "--evaluations", 1000, "--checkpoint", "state")
    with zipfile.ZipFile("state") as whole, zipfile.ZipFile("spoilt", "w") as spoilt:
        for name in whole.namelist():
            content = whole.read(name)
            if name == member:
                np.save(buffer := io.BytesIO(), spoil(np.load(io.BytesIO(content))))
                content = buffer.getvalue()
            spoilt.writestr(name, content)
    assert "damaged" in cli("solve", "gearbox", "--resume", "spoilt", status=2).stderr


@pytest.mark.parametrize("name", ["solve.json", "run.json"])
def test_results_of_format_one_open_whole(cli, name):
    stored = json.loads((KEPT / name).read_text(encoding="utf-8"))
    opened = antcolony.load_result(KEPT / name).document
    assert {field: opened[field] for field in stored} == stored
    cli("plot", KEPT / name, "--out", "figure.svg")
    assert "<svg" in Path("figure.svg").read_text(encoding="utf-8")


def test_a_checkpoint_of_format_one_goes_on_from_its_front(cli_json):
    with np.load(KEPT / "checkpoint.npz") as arrays:
        stored = arrays["front.values"]
    made = header_of(KEPT / "checkpoint.npz")["evaluations"]
    resuming = ("solve", KEPT / "solve.json", "--resume", KEPT / "checkpoint.npz", "--evaluations")
    as_stored = [list(each["values"].values()) for each in cli_json(*resuming, made)["solutions"]]
    assert sorted(as_stored) == sorted(stored.tolist())
    assert len(cli_json(*resuming, 40_000)["solutions"]) == 80


@pytest.mark.parametrize("comes_back", [False, True])
def test_a_checkpoint_that_cannot_be_written_costs_no_result(outcome, tmp_path, monkeypatch, caplog, comes_back):
    monkeypatch.setattr("antcolony.api.search.SAVE_EVERY_SECONDS", 0)
    monkeypatch.setattr("antcolony.api.search.SAVING_SHARE", 1e9)
    problem, folder, away = antcolony.load("fyffe"), tmp_path / "disk", tmp_path / "away"
    folder.mkdir()
    steps = []

    def unplug(share):
        steps.append(share)
        if len(steps) == 2:
            folder.rename(away)
        if len(steps) == 6 and comes_back:
            away.rename(folder)

    result = antcolony.solve(problem, evaluations=3000, seed=2, checkpoint=folder / "state", progress=unplug)
    unbroken = outcome(antcolony.solve(problem, evaluations=3000, seed=2))
    assert outcome(result) == unbroken
    warning, *later = caplog.messages
    assert "there is no folder" in warning and "The search goes on" in warning
    assert ["saved again" in message for message in later] == [True] * comes_back
    kept = (folder if comes_back else away) / "state"
    assert outcome(antcolony.solve(problem, resume=kept)) == unbroken


@posix_only
def test_a_checkpoint_that_outgrows_the_disk_leaves_a_warning_and_the_front(tmp_path):
    command = 'ulimit -f 2; exec "$0" -m antcolony solve gearbox --evaluations 500 --seed 1 --checkpoint state --json'
    done = subprocess.run(["sh", "-c", command, sys.executable], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert done.stderr.count("Warning: state: it cannot be written: File too large") == 1
    assert (
        json.loads(done.stdout)["solutions"]
        == antcolony.solve(antcolony.load("gearbox"), evaluations=500, seed=1).solutions
    )
    assert not list(tmp_path.iterdir())
