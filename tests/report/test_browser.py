"""The HTML report in real Chromium, offline and with scripts off."""

import re

import pytest
from click.testing import CliRunner
from playwright.sync_api import expect

import railspec
from railspec.cli import main
from tests.engine.test_run import IDEAL
from tests.helpers import ROOT, line


def opened(browser, outcome, **device):
    page = browser.new_context(java_script_enabled=False, offline=True, **device).new_page()
    page.goto(next(path for path in outcome.files if path.suffix == ".html").as_uri())
    return page


@pytest.fixture(scope="module")
def ideal_run(tmp_path_factory):
    source = IDEAL + line([(1600, 0)]) + "run r { train = t; deceleration = 0.5 m/s2 }"
    return railspec.build_text(source, tmp_path_factory.mktemp("run"))


@pytest.mark.parametrize("touch", [False, True])
def test_pointing_at_the_speed_curve_reads_it_out(browser, ideal_run, touch):
    page = opened(browser, ideal_run, has_touch=touch)
    told = page.locator(".strip text:visible")
    assert told.count() == 0
    # The 13th of 160 strips is 125 m on. At 1 m/s², that is 15.8 m/s after 15.8 s.
    strip = page.locator(".strip > rect").nth(12)
    strip.tap() if touch else strip.hover()
    assert re.fullmatch(r"0\.1[23] km · 56\.9 km/h · 0\.3 min · full power", told.text_content())


def test_on_a_phone_nothing_runs_off_the_page_and_figures_enlarge(browser, tmp_path):
    outcome = railspec.build(ROOT / "examples" / "project.rail", tmp_path, lang="uk")
    page = opened(browser, outcome, viewport={"width": 375, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    figure = page.locator("figure.wide").first
    before = figure.locator("svg").bounding_box()["width"]
    figure.locator(".zoom").click()
    assert figure.locator("svg").bounding_box()["width"] > 2 * before
    assert page.evaluate("document.documentElement.scrollWidth") == 375


def test_the_contents_stay_in_view_beside_a_wide_page_and_behind_a_button_on_a_phone(
    browser, ideal_run
):
    page = opened(browser, ideal_run, viewport={"width": 1366, "height": 700})
    page.locator("section").last.scroll_into_view_if_needed()
    expect(page.locator("nav li").first).to_be_in_viewport()
    page.set_viewport_size({"width": 375, "height": 700})
    expect(page.locator("nav")).to_be_hidden()
    page.get_by_text("☰ Contents").click()
    page.locator("nav").get_by_text("Conclusions").click()
    expect(page.locator("nav")).to_be_hidden()
    expect(page.get_by_role("heading", name="Conclusions")).to_be_in_viewport()


def test_a_result_opens_to_the_chain_that_explain_prints(browser, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    CliRunner().invoke(main, ["new", "x.rail"])
    printed = CliRunner().invoke(main, ["explain", "x.rail", "freight.length"]).output.splitlines()
    page = opened(browser, railspec.build("x.rail", tmp_path / "out"))
    results = page.locator('section[data-name="freight"] > .results')
    results.locator("summary").first.click()
    results.get_by_text(printed[0], exact=True).click()
    shown = results.locator("pre:visible").text_content().splitlines()
    assert shown[:20] == [line.removeprefix("    ") for line in printed[1:21]]
