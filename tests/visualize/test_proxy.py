"""`antcolony view --public-url`, behind a real nginx on loopback."""

import json
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, closing

import pytest
from playwright.sync_api import expect
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from environments.errors import InputError
from visualize.server.public_url import PublicUrl

PREFIX = "/user/ana@lab/proxy"
# What proxies differ in: whether they take the prefix off, and which Host they send.
PROXIES = {
    "as JupyterHub": (True, "$http_host"),
    "as nginx by default": (True, "$proxy_host"),
    "with the prefix kept": (False, "$host"),
}
SERVER = """
server {{
    listen 127.0.0.1:{port};
    location /user/ {{
        {rewrite}
        proxy_pass http://127.0.0.1:{viewer};
        proxy_http_version 1.1;
        proxy_set_header Host {host};
        proxy_set_header Upgrade $http_upgrade;
        proxy_set_header Connection "upgrade";
    }}
}}
"""
CONFIGURATION = """
daemon off; master_process off; pid nginx.pid; events {{}}
http {{
    access_log off;
    client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
    proxy_buffering off;
    {server}
}}
"""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@pytest.fixture(scope="module")
def behind_nginx(tmp_path_factory, find_program):
    """Starts nginx before a viewer. `make_viewer` takes the proxy's port, and gives the viewer's."""
    program = find_program("nginx", "/usr/sbin/nginx")

    def start(make_viewer, kind):
        folder, port, (strips, host) = tmp_path_factory.mktemp("nginx"), free_port(), PROXIES[kind]
        rewrite = f"rewrite ^{PREFIX}/(.*) /$1 break;" if strips else ""
        server = SERVER.format(port=port, viewer=make_viewer(port), rewrite=rewrite, host=host)
        (folder / "nginx.conf").write_text(CONFIGURATION.format(server=server))
        nginx = stack.enter_context(subprocess.Popen([program, "-p", folder, "-c", "nginx.conf", "-e", "errors.log"]))
        stack.callback(nginx.kill)
        deadline = time.monotonic() + 60
        # It writes this file once it is listening.
        while not (folder / "nginx.pid").exists():
            assert nginx.poll() is None and time.monotonic() < deadline
            time.sleep(0.02)
        return port

    with ExitStack() as stack:
        yield start


def greeting(port, host, origin):
    """The connection is to loopback, whatever name it asks for."""
    line = socket.create_connection(("127.0.0.1", port))
    with line, connect(f"ws://{host}{PREFIX}/socket", sock=line, origin=origin) as tab:
        return json.loads(tab.recv())


@pytest.mark.parametrize("kind", PROXIES)
def test_only_the_public_page_gets_through(get, behind_nginx, serve, kind):
    public = PublicUrl.parse(f"https://Hub.test:443{PREFIX}", 0)
    port = behind_nginx(lambda _: serve(public=public).port, kind)
    for path in ("/", "/static/viewer/main.js", "/lessons.json"):
        assert get(port, PREFIX + path, Host="hub.test").status == 200
    assert get(port, f"{PREFIX}/static/server/app.py", Host="hub.test").status == 404
    assert greeting(port, "hub.test", "https://hub.test")["first"] == "double-bridge"
    for origin in ("https://other.test", "http://hub.test", "https://hub.test:8443", "https://hub.test.test", "null"):
        assert get(port, f"{PREFIX}/", Host="hub.test", Origin=origin).status == 403
        with pytest.raises(InvalidStatus, match="403"):
            greeting(port, "hub.test", origin)
    # A stranger's name that has been pointed at the proxy.
    with pytest.raises(InvalidStatus, match="403"):
        greeting(port, "other.test", "https://other.test")


def test_without_the_option_a_proxy_is_refused(get, behind_nginx, serve):
    port = behind_nginx(lambda _: serve().port, "as JupyterHub")
    assert get(port, f"{PREFIX}/", Host="hub.test").status == 403


def test_forwarding_headers_open_nothing_and_a_missing_slash_is_added(get, serve):
    port = serve(public=PublicUrl.parse(f"https://hub.test{PREFIX}/", 0)).port
    assert get(port, "/", **{"Host": "other.test", "X-Forwarded-Host": "hub.test"}).status == 403
    assert get(port, "/").status == 200
    assert get(port, f"{PREFIX}?seed=1", Host="hub.test").headers["Location"] == f"https://hub.test{PREFIX}/?seed=1"


def test_a_prefix_may_be_named_like_one_of_the_viewers_own_paths(get, serve):
    port = serve(public=PublicUrl.parse("https://hub.test/static/", 0)).port
    assert [get(port, f"{kept}/static/viewer/main.js").status for kept in ("", "/static")] == [200, 200]


def test_the_page_runs_a_colony_at_the_address_that_the_command_prints(behind_nginx, new_page):
    with ExitStack() as stack:
        printed = []

        def view(port):
            options = ["--no-browser", "--port", "0", "--seed", "1", "--public-url", f"http://127.0.0.1:{port}{PREFIX}"]
            command = [sys.executable, "-m", "antcolony", "view", *options]
            pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
            viewer = stack.enter_context(subprocess.Popen(command, **pipes))
            stack.callback(viewer.kill)
            printed.append(viewer.stdout.readline().split()[-1])
            return viewer.stdout.readline().partition("127.0.0.1:")[2].partition("/")[0]

        port = behind_nginx(view, "as nginx by default")
        assert printed[0].startswith(f"http://127.0.0.1:{port}{PREFIX}/?")
        page = stack.enter_context(closing(new_page()))
        answers = []
        page.on("websocket", lambda line: line.on("framereceived", answers.append))
        page.goto(printed[0])
        expect(page.locator("canvas").first).to_be_visible()
        deadline = time.monotonic() + 120
        while len(answers) < 8:
            assert time.monotonic() < deadline
            page.wait_for_timeout(50)
        assert not any("error" in json.loads(answer) for answer in answers)
        assert page.url.startswith(f"http://127.0.0.1:{port}{PREFIX}/?")
        assert page.faults == []


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("https://hub.test/user/ana/proxy/{port}", "https://hub.test/user/ana/proxy/8765/"),
        ("https://box-{{port}}.cloud.test/", "https://box-8765.cloud.test/"),
        (" HTTP://Büro.test:80/a%20b/ ", "http://xn--bro-hoa.test/a%20b/"),
        ("http://[::1]:8000", "http://[::1]:8000/"),
    ],
)
def test_an_address_is_spelt_as_a_browser_spells_it(text, shown):
    assert str(PublicUrl.parse(text, 8765)) == shown


@pytest.mark.parametrize(
    "text", ["hub.test/ana", "/ana/", "ftp://hub.test", "https://*.test", "https://a:b@hub.test", "https://hub.test:x",
             "https://hub.test/?token=1", "https://"],
)  # fmt: skip
def test_a_faulty_address_is_refused(text):
    with pytest.raises(InputError, match="--public-url"):
        PublicUrl.parse(text, 8765)
