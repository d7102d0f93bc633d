"""The preview in real Chromium."""

import pytest
from playwright.sync_api import expect

from tests.helpers import ROOT
from tests.preview.serving import served

TEXT = (ROOT / "railspec/tools/new/en/traction.rail").read_text(encoding="utf-8")
ANOTHER = "line before { profile { 1000 m at 1 ‰; 900 m at 2 ‰ } }\n"


def test_the_reader_keeps_their_place_through_edits_and_errors(browser, tmp_path):
    (file := tmp_path / "курсова.rail").write_text(TEXT, encoding="utf-8")
    page, complaints = browser.new_page(), []
    page.on("pageerror", complaints.append)
    expect.set_options(timeout=30_000)
    with served(file) as server:
        page.goto(server.address)
        step = page.locator('[data-name="freight.mass"] .step').first
        step.locator("summary").click()
        step.evaluate("it => scrollBy(0, it.getBoundingClientRect().top - 60)")
        old, top = step.locator(".result").text_content(), step.bounding_box()["y"]

        file.write_text(TEXT.replace("2ТЭ116", "2ТЭ10М"), encoding="utf-8")
        expect(step.locator(".result")).not_to_have_text(old)
        expect(step.locator("pre")).to_contain_text("2ТЭ10.rated_speed")
        expect(step.locator("pre")).to_be_visible()
        assert step.bounding_box()["y"] == pytest.approx(top, abs=2)

        file.write_text(f"{TEXT}\nlet x = 1 mtr", encoding="utf-8")
        expect(page.locator("#preview .finding")).to_be_in_viewport()
        expect(page.get_by_role("button", name="Word")).to_be_disabled()
        assert step.bounding_box()["y"] == pytest.approx(top, abs=2)

        file.write_text(TEXT.replace("\nline ", f"\n{ANOTHER}line ", 1), encoding="utf-8")
        expect(page.locator('section[data-name="before"]')).to_have_count(1)
        assert step.bounding_box()["y"] == pytest.approx(top, abs=2)

        with page.expect_download() as download:
            page.get_by_role("button", name="Excel").click()
        assert download.value.suggested_filename == "курсова.xlsx"
    expect(page.locator("#preview")).to_have_attribute("data-state", "")
    assert complaints == []
