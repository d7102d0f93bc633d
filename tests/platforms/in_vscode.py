"""The extension in real VS Code. `vscode.sh` sets that up and runs these."""

import json
import os
import re
import subprocess
import sysconfig
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect

from tests.helpers import ROOT

WORK = Path(os.environ["RAILSPEC_VSCODE"])
TEXT = (ROOT / "railspec/tools/new/en/traction.rail").read_text(encoding="utf-8")
QUIET = {
    "workbench.startupEditor": "none",
    "files.autoSave": "off",
    "editor.quickSuggestions": False,
}
expect.set_options(timeout=60_000)


@contextmanager
def editor(browser, tmp_path, path, **settings):
    """With `work.rail` open."""
    (folder := tmp_path / "мої файли").mkdir()
    (folder / "work.rail").write_text(TEXT, encoding="utf-8")
    (user := tmp_path / "data" / "User").mkdir(parents=True)
    (user / "settings.json").write_text(json.dumps(QUIET | settings))
    command = ["node", WORK / "package/out/node/entry.js", "--config", tmp_path / "config.yaml"]
    command += ["--user-data-dir", user.parent, "--extensions-dir", tmp_path / "extensions"]
    subprocess.run([*command, "--install-extension", WORK / "railspec.vsix"], check=True)
    command += ["--auth", "none", "--bind-addr", "127.0.0.1:0", "--disable-workspace-trust"]
    command += ["--disable-telemetry", "--disable-update-check", folder]
    environment = {**os.environ, "PATH": path, "EXTENSIONS_GALLERY": "{}", "VSCODE_CLI": "1"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
        page = browser.new_page(viewport={"width": 1600, "height": 900})
        try:
            address = next(filter(None, (re.search(r"http://\S+", it) for it in process.stdout)))[0]
            page.goto(address)
            page.get_by_role("treeitem", name="work.rail").dblclick()
            yield page, folder
        finally:
            page.screenshot(path=WORK / f"{tmp_path.name}.png")
            page.close()
            process.terminate()


def command(page, text):
    page.keyboard.press("F1")
    page.locator(".quick-input-box input").fill(text)
    expect(page.locator(".quick-input-list .monaco-list-row").first).to_contain_text(text[1:])
    page.keyboard.press("Enter")


def go_to(page, words):
    """To the end of the line that has these."""
    line = TEXT[: TEXT.index(words)].count("\n") + 1
    page.keyboard.press("Control+g")
    page.keyboard.type(f"{line}\n")
    page.keyboard.press("End")
    return line


def report(page):
    return page.frame_locator("iframe.webview").frame_locator("#active-frame")


WITH_RAILSPEC = os.pathsep.join([sysconfig.get_path("scripts"), os.defpath])


def test_preview(browser, tmp_path):
    with editor(browser, tmp_path, WITH_RAILSPEC) as (page, folder):
        page.get_by_role("button", name="Show the report beside the editor").click()
        shown, cursor = report(page), page.locator('[id="status.editor.selection"]')
        expect(shown.locator("#preview")).to_contain_text("no errors")

        page.locator(".editor-group-container .view-lines").first.click()
        go_to(page, "locomotive =")
        expect(shown.locator('section[data-name="freight"] > h2')).to_be_in_viewport()

        go_to(page, "profile {")
        page.keyboard.type("\n777 m at 0 ‰")
        row = shown.locator("tr[data-line]", has_text="777").first
        expect(row).to_be_visible()
        assert (folder / "work.rail").read_text(encoding="utf-8") == TEXT, "it is not saved"
        page.screenshot(path=WORK / "typed.png")

        second = TEXT[: TEXT.index("profile {")].count("\n") + 3
        shown.locator(f'section tr[data-line="{second}"]').first.click()
        expect(cursor).to_contain_text(f"Ln {second},")
        given = TEXT[: TEXT.index("speed_limit")].count("\n") + 1
        shown.locator(f'[data-name="inputs"] [data-line="{given}"]').first.click()
        expect(cursor).to_contain_text(f"Ln {given},")

        page.keyboard.press("End")
        page.keyboard.type("\nlength = = 1")
        expect(shown.locator("#preview")).to_contain_text("last good report")
        page.keyboard.press("Control+Home")
        shown.locator("#preview .finding").first.click()
        expect(cursor).to_contain_text(f"Ln {given + 1},")
        page.screenshot(path=WORK / "error.png")

        page.keyboard.press("Control+Shift+K")
        shown.get_by_role("button", name="Word").click()
        expect(page.locator(".notifications-toasts")).to_contain_text("report.docx")
        assert (folder / "build/work/report.docx").stat().st_size > 10_000


def test_starter_in_ukrainian(browser, tmp_path):
    with editor(browser, tmp_path, WITH_RAILSPEC, **{"railspec.language": "uk"}) as (page, folder):
        command(page, ">railspec: New file from a starter")
        page.get_by_text("Місцева робота дільниці").click()
        expect(page.locator(".quick-input-box input")).to_have_value(re.compile("local-work.rail"))
        page.keyboard.press("Enter")
        expect(report(page).locator("#preview")).to_contain_text("помилок")
        command(page, ">railspec: Build the note")
        page.locator(".quick-input-list").get_by_text("PDF").click()
        expect(page.locator(".notifications-toasts")).to_contain_text("Записано")
        assert (folder / "build/local-work/report.pdf").is_file()


def test_one_button_installs_the_program(browser, tmp_path):
    """Only the Python that this environment was made from is on the PATH."""
    plain = os.pathsep.join([sysconfig.get_config_var("BINDIR"), os.defpath])
    with editor(browser, tmp_path, plain) as (page, _folder):
        install = page.get_by_role("button", name="Install", exact=True)
        expect(install).to_be_visible()
        page.screenshot(path=WORK / "missing.png")
        install.click()
        page.get_by_role("button", name="Show the report beside the editor").click()
        expect(report(page).locator("#preview")).to_contain_text("no errors", timeout=600_000)
