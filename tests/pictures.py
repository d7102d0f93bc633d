"""The docs' pictures. `python -m tests.pictures` writes them; it needs Chromium."""

import io
import shutil
import tempfile
from pathlib import Path

from PIL import Image, ImageChops, ImageOps
from playwright.sync_api import sync_playwright

import railspec
from tests.guides import GUIDES
from tests.helpers import ROOT
from tests.preview.serving import served

WIDTH = 900
# A whole day's graph cannot be read at that width, so it is cut off at about 15:00.
MORNING = 0.652
# For each guide: which figure of its note, and how much of that figure's width.
FIGURES = {
    "traction": ("speed", 1),
    "profile": ("profile", 1),
    "classroom": ("profile", 1),
    "new-line": ("sheet", 1),
    "local-work": ("zone-schedule", 1),
    "day-graph": ("zone-schedule", MORNING),
    "suburban": ("zone-schedule", 1),
}


def figure(source, kind):
    """The SVG of that kind, for the first block of the source that has one."""
    with tempfile.TemporaryDirectory() as folder:
        outcome = railspec.build_text(source, folder, formats=["md"])
        paths = (Path(folder, "figures", f"{name}.{kind}.svg") for name in outcome.results)
        return next(filter(Path.exists, paths)).read_text(encoding="utf-8")


def draw(browser, source, kind, share):
    page = browser.new_page(viewport={"width": WIDTH, "height": 1200})
    style = f"body {{ margin: 0 }} svg {{ width: {WIDTH / share}px; height: auto }}"
    page.set_content(f"<style>{style}</style>{figure(source, kind)}")
    image = screenshot(page)
    return ImageOps.expand(image.crop(ImageChops.invert(image).getbbox()), 8, "white")


def preview(browser):
    page = browser.new_page(viewport={"width": 1440, "height": 760})
    with served(ROOT / "examples" / "district.rail") as server:
        page.goto(server.address)
        curve = page.locator('section[data-name="outward"] figure').first
        curve.evaluate("it => scrollBy(0, it.getBoundingClientRect().top - 48)")
        return screenshot(page)


def screenshot(page):
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def save(image, path):
    path.parent.mkdir(exist_ok=True)
    image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        path, optimize=True
    )
    print(path.relative_to(ROOT), f"{path.stat().st_size / 1000:.0f} kB")


def main():
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome"))))
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-lcd-text"])
        for guide in GUIDES:
            save(draw(browser, guide.source, *FIGURES[guide.path.stem]), guide.picture)
        day = (ROOT / "examples" / "day_graph.rail").read_text(encoding="utf-8")
        save(draw(browser, day, *FIGURES["day-graph"]), ROOT / "docs" / "day-graph.png")
        save(preview(browser), ROOT / "docs" / "preview.png")


if __name__ == "__main__":
    main()
