"""The lessons' scenes as the manual's site plays them, in a browser."""

import shutil

import pytest
from playwright.sync_api import expect

import antcolony
from antcolony.viewer.library import Library
from antcolony.viewer.search_replay import search_replay_of
from visualize.reports.offline import plotly_script
from website import replays


@pytest.fixture
def play(new_page, tmp_path, monkeypatch):
    monkeypatch.setattr(replays, "CACHE", tmp_path)
    page = new_page(offline=True)

    def play(query):
        (scene,) = replays.scenes_in(query)
        path = replays.recorded(scene)
        shutil.copy(plotly_script(), path.parent / replays.PLOTLY)
        page.goto(path.as_uri())
        return page

    yield play
    page.close()
    assert not page.faults


def readout(page, name):
    return page.locator(f'.readouts dd[data-name="{name}"]')


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_a_tour_waits_at_its_pause_and_then_goes_on_to_what_solve_finds(play):
    page = play("scenario=towns&method=as&seed=1&evaluations=4800&speed=100&pause=43")
    expect(readout(page, "round")).to_have_text("43")
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    expect(readout(page, "evaluations")).to_have_text(f"{43 * 48:,}")
    press(page, "Fast-forward")
    expect(page.locator(".pace")).to_have_text("finished")
    (best,) = antcolony.solve(antcolony.load("towns"), method="as", seed=1, evaluations=4800).document["solutions"]
    assert float(readout(page, "best length").inner_text()) == pytest.approx(best["values"]["length"], abs=1e-3)


def test_the_ants_of_a_front_walk_and_its_points_show_their_designs(play):
    page = play("scenario=gearbox&method=ants&seed=1&evaluations=600&speed=0.5")
    expect(page.locator(".design h2")).to_have_text("The knee")
    before = page.locator(".canvas canvas").evaluate("canvas => canvas.toDataURL()")
    page.wait_for_function("before => document.querySelector('.canvas canvas').toDataURL() !== before", arg=before)
    page.locator(".front .plot").press("ArrowRight")
    expect(page.locator(".design h2")).to_have_text("Your pick")
    expect(page.get_by_role("button", name="Why it fails")).to_be_hidden()


def test_going_back_shows_the_best_design_of_that_round(play):
    page = play("scenario=gearbox&method=ants&objectives=cost&seed=1&evaluations=3000&speed=1000")
    expect(page.locator(".pace")).to_have_text("finished")
    expect(page.locator(".design .values dd")).to_have_text("36")
    page.get_by_role("slider", name="Round").fill("2")
    expect(readout(page, "best cost")).not_to_have_text("36")
    expect(page.locator(".design .values dd")).to_have_text(readout(page, "best cost").inner_text())


def test_a_scene_that_starts_paused_shows_no_chart_until_it_plays_and_then_the_viewers_charts(play):
    page = play("scenario=equal-bridge&seed=3&pause=0")
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    expect(readout(page, "tick")).to_have_text("0")
    expect(page.locator(".chart")).to_have_count(0)
    press(page, "Play")
    expect(page.locator(".chart h2").first).to_have_text("Pheromone at the nest")
    expect(page.locator(".chart")).to_have_count(4)


def test_a_long_search_keeps_its_first_rounds_and_its_last_but_few_in_all():
    scene = {"scenario": "towns", "method": "as", "ants": "1", "seed": "1", "evaluations": "3000"}
    rounds = [frame["tick"] for frame in search_replay_of(Library().open(scene, None))["frames"]]
    assert rounds[:40] == list(range(1, 41))
    assert rounds[-1] == 3000
    assert len(rounds) < 150
