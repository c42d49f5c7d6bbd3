"""A scene of the viewer, recorded as pages that play without a server."""

import json
import re
from functools import cache
from hashlib import sha256
from pathlib import Path
from urllib.parse import parse_qsl

import antcolony
from antcolony.api.user_code import OUR_PACKAGES
from antcolony.results.libraries import library_versions
from antcolony.viewer.library import Library
from antcolony.viewer.replay import MAX_TICKS, replay_html
from antcolony.viewer.search_replay import search_replay_html
from antcolony.viewer.searching import WatchedSearch
from website import ROOT

CACHE = ROOT / "build" / "replays"
PLOTLY = "plotly.min.js"
SECOND = "b."
# For a link that sets no `pause`, to a scenario that has no length of its own.
USUAL_TICKS = 1_000


def scenes_in(query: str) -> list[dict[str, str]]:
    """One scene for each colony of a link, as visualize/static/viewer/address.js reads it."""
    given = dict(parse_qsl(query))
    is_pair = given.pop("compare", "") == "1"
    first = {key: value for key, value in given.items() if not key.startswith(SECOND)}
    changes = {key.removeprefix(SECOND): value for key, value in given.items() if key.startswith(SECOND)}
    return [first, first | changes] if is_pair or changes else [first]


def recorded(scene: dict[str, str]) -> Path:
    """The file of a scene's replay. It is kept until the code changes."""
    name = f"{scene['scenario']}-{sha256(json.dumps(scene, sort_keys=True).encode()).hexdigest()[:8]}.html"
    path = CACHE / code_digest() / name
    if not path.exists():
        page = _sharing_plotly(_played(dict(scene)))
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(page, encoding="utf-8")
    return path


@cache
def code_digest() -> str:
    digest = sha256(json.dumps(library_versions()).encode())
    for package in (*OUR_PACKAGES, "website"):
        for file in sorted((ROOT / package).rglob("*")):
            if file.suffix in (".py", ".js", ".css", ".toml", ".csv"):
                digest.update(file.read_bytes())
    return digest.hexdigest()[:12]


def _played(scene: dict[str, str]) -> str:
    speed, pause = float(scene.pop("speed", 0)), int(scene.pop("pause")) if "pause" in scene else None
    watched = Library().open(scene, None)
    if isinstance(watched, WatchedSearch):
        return search_replay_html(watched, speed, pause)
    ticks = pause or min(MAX_TICKS, antcolony.load(scene["scenario"]).settings.get("ticks") or USUAL_TICKS)
    while not watched.finished and watched.colony.tick < ticks:
        watched.step(shown=False)
    return replay_html(watched.colony.result().document, speed, pause, watched.frame(charts=True)["charts"])


def _sharing_plotly(page: str) -> str:
    """Each export holds its own 5 MB of plotly, as its only script without attributes. Here they share one file."""
    page = re.sub(r"<script>.*?</script>", f'<script src="{PLOTLY}"></script>', page, count=1, flags=re.DOTALL)
    return page.replace("script-src ", "script-src 'self' ", 1)
