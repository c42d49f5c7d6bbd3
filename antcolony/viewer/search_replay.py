"""The offline replay of a search: the frames that the viewer would have shown, in one HTML file."""

from collections.abc import Iterator
from typing import TypedDict, cast

from antcolony.viewer.maps import USUAL_SPEED
from antcolony.viewer.replay import STYLES
from antcolony.viewer.searching import WatchedSearch
from environments.optimisation.documents import NamedValues
from visualize.reports.offline import offline_page
from visualize.server.search_messages import SearchAbout, SearchFrame, ShownDesign

# A search changes most at its start. So the step from one frame to the next is this share of the rounds so far.
STRIDE_SHARE = 0.05
UNSAID_SETTINGS = ("scenario", "cities")


class SearchReplay(TypedDict):
    title: str
    settings: dict[str, str]
    note: str
    speed: float
    pause: int | None
    about: SearchAbout
    frames: list[SearchFrame]
    designs: list[tuple[NamedValues, ShownDesign]]  # each point of any frame's front, and its design


def search_replay_html(search: WatchedSearch, speed: float | None = None, pause: int | None = None) -> str:
    replay = search_replay_of(search, speed, pause)
    return offline_page(replay["title"], entry="viewer/search_replay.js", styles=STYLES, data=replay, plotly=True)


def search_replay_of(search: WatchedSearch, speed: float | None = None, pause: int | None = None) -> SearchReplay:
    """Run a search that has not begun to its end. The replay waits at the round `pause`."""
    about, frames = search.about(), []
    designs: dict[tuple[float, ...], tuple[NamedValues, ShownDesign]] = {}
    for frame in _frames(search, pause):
        frames.append(frame)
        # Any point of a front may be clicked, and the search remembers only those of its latest frames.
        for values in frame["front"]["points"] if "front" in frame else ():
            if (key := tuple(values.values())) not in designs:
                designs[key] = values, cast(ShownDesign, search.design(values))
    # To say why a design fails takes a server.
    for design in [*(shown for _, shown in designs.values()), *(each["design"] for each in frames if "design" in each)]:
        design["explainable"] = False
    return {
        "title": about["title"],
        "settings": {name: value for name, value in about["scene"].items() if name not in UNSAID_SETTINGS},
        "note": frames[-1].get("notice", ""),
        "speed": speed or USUAL_SPEED,
        "pause": pause,
        "about": {**about, "controls": []},
        "frames": frames,
        "designs": list(designs.values()),
    }


def _frames(search: WatchedSearch, pause: int | None) -> Iterator[SearchFrame]:
    rounds, due = 0, 1
    while not search.finished:
        rounds += 1
        is_kept = rounds in (due, pause)
        search.step(shown=is_kept)
        if is_kept or search.finished:
            yield search.frame(charts=True)
            due = rounds + max(1, int(STRIDE_SHARE * rounds))
