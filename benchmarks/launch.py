"""Whole commands, from launch to exit: the first minute, first and later runs, the examples, and Ctrl-C. POSIX only."""

import argparse
import json
import os
import resource
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.pages import write_table
from scenarios.catalogue import EXAMPLES

COMMAND = [sys.executable, "-m", "antcolony"]
SMALL = ("solve gearbox --evaluations 5000", "solve gearbox --method exact", "run double-bridge --engine compiled")
# What `make run` does where there is no display, and what a newcomer may type next.
TYPED = (
    "run extended-double-bridge",
    "solve gearbox",
    "compare gearbox --methods colony,classic --seeds 2 --evaluations 1000 --workers 1",
    "solve towns",
    "run town --engine compiled",
)


def timed(arguments: str, command: list[str] = COMMAND, **environment: str) -> tuple[float, str]:
    """The seconds taken, and what was said on standard error."""
    started = time.perf_counter()
    done = subprocess.run(
        [*command, *arguments.split()], env=os.environ | environment, capture_output=True, text=True, check=True
    )
    return time.perf_counter() - started, done.stderr


def processor_seconds(arguments: str, command: list[str] = COMMAND, **environment: str) -> float:
    """With those of any workers."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    timed(arguments, command, **environment)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def first_minute() -> Iterator[str]:
    yield "| From an empty cache, in this order | Seconds | Kernels compiled |"
    yield "|---|---|---|"
    with tempfile.TemporaryDirectory() as cache:

        def row(words: str, arguments: str, command: list[str] = COMMAND) -> str:
            before = _kernels_in(cache)
            seconds = processor_seconds(arguments, command, NUMBA_CACHE_DIR=cache)
            return f"| {words} | {seconds:.1f} | {len(_kernels_in(cache) - before)} |"

        yield row("`compile`, which `make run` does while installing", "compile")
        for arguments in TYPED:
            yield row(f"`{arguments}`", arguments)
        tour = [sys.executable, "-c", "from benchmarks.launch import watch_all; watch_all()"]
        yield row("In the viewer, every example: played, fast-forwarded, and a design explained", "", tour)


def _kernels_in(cache: str) -> set[str]:
    return {name for _, _, names in os.walk(cache) for name in names if name.endswith(".nbc")}


def watch_all() -> None:
    """Ask of the server what a page does."""
    from antcolony.viewer.fast_forward import kernel_ready
    from antcolony.viewer.library import Library
    from visualize.server.tab import Tab

    tab = Tab(Library())

    def ask(**request: object) -> dict[str, Any]:
        answer: dict[str, Any] = json.loads(tab.answer(json.dumps(request)))
        assert "error" not in answer, answer
        return answer

    for name, example in EXAMPLES.items():
        ask(do="open", scenes=[{"scenario": name, "seed": "1"}])
        if example.command == "run":
            kernel_ready(tab.colonies[0].colony).wait()
        for steps in (1, 1, 1, *[10**6] * 20):
            ask(do="advance", steps=steps, fast=steps > 1, charts=True)
        if example.command == "solve" and name != "towns":
            solutions = json.loads(tab.colonies[0].export(".json"))["solutions"]
            for solution in solutions[:1]:
                ask(do="design", values=solution["values"], explain=True)


def first_and_later() -> Iterator[str]:
    yield "| Command | With an empty cache, s | Later, s |"
    yield "|---|---|---|"
    yield f"| `--help` | | {statistics.median(timed('--help')[0] for _ in range(5)):.2f} |"
    for arguments in (*SMALL, "solve afws --evaluations 500", "solve towns"):
        with tempfile.TemporaryDirectory() as cache:
            (first, said), *later = (timed(arguments, NUMBA_CACHE_DIR=cache) for _ in range(4))
        assert "Compiling" in said and not any("Compiling" in text for _, text in later)
        yield f"| `{arguments}` | {first:.1f} | {statistics.median(each for each, _ in later):.1f} |"


def examples() -> Iterator[str]:
    yield "| Example, with default settings | Seconds |"
    yield "|---|---|"
    timed("compile")
    for name, example in EXAMPLES.items():
        yield f"| {name} | {timed(f'{example.command} {name} --seed 1')[0]:.1f} |"


def animations() -> Iterator[str]:
    yield "| `plot RESULT.json --out run.gif` | Seconds | MB |"
    yield "|---|---|---|"
    with tempfile.TemporaryDirectory() as folder:
        for name in ("double-bridge", "town", "open-field"):
            timed(f"run {name} --seed 1 --out {folder}/run.json")
            seconds = processor_seconds(f"plot {folder}/run.json --out {folder}/run.gif")
            yield f"| {name} | {seconds:.1f} | {Path(folder, 'run.gif').stat().st_size / 1e6:.1f} |"


def interruptions() -> Iterator[str]:
    # A shell's background job ignores Ctrl-C, and so would the commands that it starts.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    yield "| Command | From Ctrl-C to exit, s |"
    yield "|---|---|"
    for arguments in (
        *(f"solve {name} --seconds 60" for name in ("fyffe", "taboada", "overspeed", "afws", "plem --method nsga2")),
        "run foraging --ticks 100000000",
        "run foraging --ticks 100000000 --engine compiled",
    ):
        with subprocess.Popen([*COMMAND, *arguments.split()], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as job:
            time.sleep(6)
            sent = time.perf_counter()
            job.send_signal(signal.SIGINT)
            printed, _ = job.communicate()
        assert job.returncode == 130 and printed
        yield f"| `{arguments}` | {time.perf_counter() - sent:.2f} |"


def main() -> None:
    tables = {table.__name__: table for table in (first_minute, first_and_later, examples, animations, interruptions)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=tables, default=list(tables))
    for name in parser.parse_args().only:
        write_table("launch.md", tables[name]())


if __name__ == "__main__":
    main()
