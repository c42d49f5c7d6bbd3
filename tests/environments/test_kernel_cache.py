"""Each call here is a fresh import of a small package of kernels, as after an edit or an upgrade."""

import importlib
import sys

import pytest

from environments.kernels import on_first_compile

FILES = {
    "parts": """
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from environments.kernels import inlined, kernel

OFFSET = 100
TABLE = np.array([1000, 2000])


class Kind(IntEnum):
    SOME = 10000


class Pair(NamedTuple):
    first: int
    second: int


@inlined
def double(x):
    return 2 * x


@kernel
def deep(x, more=0):
    return double(x) + more
""",
    "whole": """
from cached import parts
from cached.parts import TABLE, Kind, deep
from environments.kernels import kernel


@kernel
def total(pair):
    return deep(pair.first) + parts.OFFSET + TABLE[0] + Kind.SOME.value


@kernel
def unrelated(x):
    return x + 1
""",
}


@pytest.fixture
def package(tmp_path, monkeypatch):
    folder = tmp_path / "cached"
    folder.mkdir()
    for name, text in FILES.items():
        (folder / f"{name}.py").write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr("numba.config.CACHE_DIR", "")
    yield folder
    forget()


def forget():
    for name in ("cached", "cached.parts", "cached.whole"):
        sys.modules.pop(name, None)


def call(name="total"):
    """What the kernel gives, and whether anything was compiled for it."""
    forget()
    whole, compiled = importlib.import_module("cached.whole"), []
    with on_first_compile(lambda: compiled.append(True)):
        answer = getattr(whole, name)(whole.parts.Pair(first=1, second=2) if name == "total" else 1)
    return answer, bool(compiled)


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("2 * x", "3 * x", 11103),
        ("more=0", "more=5", 11107),
        ("OFFSET = 100", "OFFSET = 200", 11202),
        ("[1000,", "[3000,", 13102),
        ("SOME = 10000", "SOME = 20000", 21102),
        ("first: int\n    second: int", "second: int\n    first: int", 11102),
    ],
)
def test_an_edit_in_another_file_reaches_the_kernels_that_depend_on_it_and_no_others(package, old, new, expected):
    assert [call(), call("unrelated")] == [(11102, True), (2, True)]
    edit(package / "parts.py", old, new)
    assert [call(), call(), call("unrelated")] == [(expected, True), (expected, False), (2, False)]


def test_an_edit_elsewhere_in_the_same_file_compiles_nothing_and_old_entries_are_dropped(package):
    call(), call("unrelated")
    edit(package / "whole.py", "x + 1", "x + 2")
    edit(package / "whole.py", "@kernel", "# Moved down.\n@kernel")
    assert [call(), call("unrelated")] == [(11102, False), (3, True)]
    assert len(list(package.rglob("whole.unrelated.*"))) == 1


def test_another_version_of_a_library_compiles_again(package, monkeypatch):
    call("unrelated")
    monkeypatch.setitem(sys.modules["environments.kernel_cache"].LIBRARIES, "numpy", "99.0")
    assert call("unrelated") == (2, True)


@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda content: content[:500], lambda content: content[:900] + b"\xff" * 8 + content[908:]],
)
def test_a_damaged_entry_is_replaced(package, damage):
    call("unrelated")
    (entry,) = package.rglob("*.nbc")
    entry.write_bytes(damage(entry.read_bytes()))
    assert [call("unrelated"), call("unrelated")] == [(2, True), (2, False)]


def test_an_entry_that_cannot_be_written_is_passed_over(package):
    call("unrelated")
    (entry,) = package.rglob("*.nbc")
    entry.unlink()
    entry.mkdir()
    assert [call("unrelated"), call("unrelated")] == [(2, True), (2, True)]
    assert list(entry.parent.iterdir()) == [entry]


def test_kernels_run_with_nowhere_to_cache_them(package, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    monkeypatch.setattr("tempfile.TemporaryFile", refuse)
    assert call("unrelated") == (2, True)
    assert not list(package.rglob("*.nbc"))
