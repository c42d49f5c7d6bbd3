"""The viewer's server, spoken to without a browser."""

import json
import time
import weakref
from contextlib import ExitStack

import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

import antcolony
from antcolony.viewer.library import Library
from visualize.server import requests
from visualize.server.guard import is_own_host


@pytest.fixture
def open_tab():
    with ExitStack() as stack:

        def open_tab(viewer, **options):
            socket = stack.enter_context(connect(f"ws://127.0.0.1:{viewer.port}/socket", proxy=None, **options))
            socket.greeting = json.loads(socket.recv())
            return socket

        yield open_tab


def ask(socket, content=None, **request):
    socket.send(json.dumps(request) if content is None else json.dumps(request).encode() + b"\n" + content)
    return json.loads(socket.recv())


def eventually(holds):
    deadline = time.monotonic() + 30
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_the_page_may_load_only_from_its_own_server(get, viewer):
    response = get(viewer.port, "/")
    assert response.status == 200
    assert "default-src 'self'" in response.headers["Content-Security-Policy"]
    assert get(viewer.port, "/static/viewer/main.js").headers["Content-Type"].startswith("text/javascript")


@pytest.mark.parametrize("path", ["/static/../server/app.py", "/static/%2e%2e/__init__.py", "/static/viewer", "/%00"])
def test_only_the_pages_own_files_are_served(get, viewer, path):
    assert get(viewer.port, path).status == 404


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "elsewhere.invalid"},
        {"Host": "127.0.0.1.invalid"},
        {"Origin": "http://elsewhere.invalid"},
        {"Origin": "null"},
    ],
)
def test_another_host_or_origin_is_refused(get, viewer, headers):
    assert get(viewer.port, "/", **headers).status == 403


def test_a_socket_opens_only_for_the_viewers_own_page(viewer, open_tab):
    assert open_tab(viewer, origin=f"http://127.0.0.1:{viewer.port}").greeting["first"] == "double-bridge"
    for origin in ("http://elsewhere.invalid", f"http://127.0.0.1:{viewer.port + 1}"):
        with pytest.raises(InvalidStatus, match="403"):
            open_tab(viewer, origin=origin)


@pytest.mark.parametrize(
    ("header", "bound", "allowed"),
    [
        ("localhost:8765", "127.0.0.1", True),
        ("[::1]:8765", "127.0.0.1", True),
        ("192.0.2.7:8765", "127.0.0.1", False),
        ("192.0.2.7:8765", "0.0.0.0", True),
        ("elsewhere.invalid:8765", "0.0.0.0", False),
        ("Classroom.invalid", "classroom.invalid", True),
        ("[", "0.0.0.0", False),
    ],
)
def test_which_host_headers_name_this_server(header, bound, allowed):
    assert is_own_host(header, bound) is allowed


def test_a_browser_cannot_name_a_file_to_read_run_or_write(viewer, open_tab, tmp_path):
    (graph := tmp_path / "roads.csv").write_text("source,target\nsecret,b\n")
    (code := tmp_path / "rules.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w').close()")
    socket = open_tab(viewer)
    for scene in ({"scenario": str(graph)}, {"scenario": "file"}, {"rules": f"{code}:A"}, {"ant": f"{code}:A"}):
        assert "error" in ask(socket, do="open", scenes=[scene])

    result = antcolony.run(antcolony.load("double-bridge"), ticks=1, seed=1).document
    for name in ("rules", "ant"):
        changed = json.dumps(result | {"parameters": result["parameters"] | {name: f"{code}:A"}}).encode()
        assert "error" in ask(socket, changed, do="open", scenes=[{"scenario": "upload"}], file="run.json")

    answer = ask(socket, b"source,target\nsent,b\n", do="open", scenes=[{"scenario": "upload"}], file=str(graph))
    assert answer["frames"][0]["map"]["labels"] == ["sent", "b"]
    assert "secret" in graph.read_text()
    assert not (tmp_path / "ran").exists()


def test_uploads_and_ants_are_capped(viewer, open_tab, monkeypatch):
    socket = open_tab(viewer)
    monkeypatch.setattr(requests, "MAX_UPLOAD_BYTES", 100)
    assert "limit is 100" in ask(socket, b"a" * 101, do="open", scenes=[{"scenario": "upload"}], file="a.csv")["error"]
    assert "10,000" in ask(socket, do="open", scenes=[{"ants": "10001"}])["error"]
    assert "error" in ask(socket, do="open", scenes=[{}, {}, {}])


@pytest.mark.parametrize(
    "message",
    [
        "",
        "[]",
        b"\xff",
        '{"do": "dance"}',
        '{"do": "advance", "steps": -1}',
        '{"do": "set", "name": "rho", "value": NaN}',
        '{"do": "set", "name": "rho", "value": "much"}',
        '{"do": "set", "name": "rules", "value": 3}',
        '{"do": "set", "colony": 1, "name": "rho", "value": 0}',
        '{"do": "edit", "tool": "cut", "places": [999]}',
        '{"do": "edit", "tool": "join", "places": [1]}',
        '{"do": "edit", "tool": "wall", "places": [1]}',
        '{"do": "design", "values": {}}',
        '{"do": "export", "suffix": ".py"}',
        '{"do": "open", "scenes": [{"seed": "-1"}]}',
        '{"do": "open", "scenes": [{"rho": "nan"}]}',
        '{"do": "open", "scenes": [{"ants": "²"}]}',
        '{"do": "open", "scenes": [{"scenario": "towns", "cities": "3_nan_1"}]}',
        '{"do": "open", "scenes": [{"scenario": "towns", "cities": "99"}]}',
        '{"do": "open", "scenes": [{"scenario": "gearbox", "cities": "1"}]}',
        '{"do": "open", "scenes": [{"scenario": "gearbox", "evaluations": "0"}]}',
        '{"do": "open", "scenes": [{"scenario": "gearbox", "objectives": ","}]}',
    ],
)
def test_a_bad_request_gets_a_message_and_the_colony_lives_on(viewer, open_tab, message):
    socket = open_tab(viewer)
    ask(socket, do="open", scenes=[{}])
    ask(socket, do="advance", steps=2)
    socket.send(message)
    assert "antcolony failed" not in json.loads(socket.recv())["error"]
    assert ask(socket, do="advance", steps=1)["frames"][0]["tick"] == 3


def test_thirty_tabs_have_a_colony_each_which_is_freed_on_closing(serve, open_tab):
    colonies = weakref.WeakSet()

    class Counting(Library):
        def open(self, scene, upload):
            simulation = super().open(scene, upload)
            colonies.add(simulation.colony)
            return simulation

    viewer = serve(Counting(), max_tabs=30)
    sockets = [open_tab(viewer) for _ in range(30)]
    assert "30 tabs" in open_tab(viewer).greeting["error"]
    for seed, socket in enumerate(sockets):
        ask(socket, do="open", scenes=[{"scenario": "extended-double-bridge", "seed": str(seed)}])
    for _ in range(5):
        for socket in sockets:
            socket.send('{"do": "advance", "steps": 4}')
        trips = [json.loads(socket.recv())["frames"][0]["figures"]["trips"] for socket in sockets]
    maze = antcolony.load("extended-double-bridge")
    assert trips == [antcolony.run(maze, ticks=20, seed=seed).document["trips"] for seed in range(30)]

    assert len(colonies) == 30
    for socket in sockets[1:]:
        socket.close()
    eventually(lambda: len(colonies) == 1)
    assert "scenarios" in open_tab(viewer).greeting
