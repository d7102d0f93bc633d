import io
import socket
import zipfile

import pytest
from click.testing import CliRunner

from railspec.cli import main
from tests.preview.serving import served
from tests.terrains import write_grid

SOURCE = """use "limit.rail"
line l "<b>Лінія</b>" {
  speed_limit = limit; start_elevation = 100 m
  profile from "profile.csv"
  terrain from "land.asc"
  plan { point east 100 m north 100 m; point east 1100 m north 100 m }
}
"""


def level(folder, height):
    write_grid(folder / "land.asc", lambda east, _: 0 * east + height, width=1200, height=200)


def write(folder):
    (folder / "limit.rail").write_text("let limit = 71 km/h", encoding="utf-8")
    (folder / "profile.csv").write_text("length [m];grade [permille]\n1000;1,25")
    level(folder, 97.25)
    (file := folder / "мій [1].rail").write_text(SOURCE, encoding="utf-8")
    return file


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with served(write(tmp_path_factory.mktemp("preview"))) as server:
        yield server


def test_it_follows_imports_tables_and_terrain_and_keeps_the_last_good_report(tmp_path):
    with served(file := write(tmp_path)) as server:
        page = server.next_page()
        assert all(it in page for it in ("71\xa0km/h", ">1.25<", ">97.25<", "&lt;b&gt;Лінія"))
        (tmp_path / "limit.rail").write_text("let limit = 63 km/h")
        assert "63\xa0km/h" in server.next_page()
        (tmp_path / "profile.csv").write_text("length [m];grade [permille]\n1000;3,75")
        assert ">3.75<" in server.next_page()
        level(tmp_path, 96.75)
        assert ">96.75<" in server.next_page()
        file.write_text(SOURCE.replace("100 m\n", "100 mtr\n"), encoding="utf-8")
        page = server.next_page()
        assert all(it in page for it in ("RS301", "last good report", ">96.75<"))
        assert server.get("/report.docx") == (409, b"mend the errors first")
        file.unlink()
        assert "RS001" in server.next_page()
        file.write_text(SOURCE, encoding="utf-8")
        assert "last good report" not in server.next_page()


def test_a_file_that_was_never_right_shows_its_errors(tmp_path):
    (file := tmp_path / "x.rail").write_text("line {")
    with served(file, "--lang", "uk") as server:
        status, page = server.get("/")
    assert status == 200 and "Помилка RS1" in page.decode()


def test_it_gives_word_pdf_and_excel_files(server):
    assert "Лінія" in server.get("/")[1].decode()
    word, excel = (
        zipfile.ZipFile(io.BytesIO(server.get(f"/report.{it}")[1])) for it in ("docx", "xlsx")
    )
    assert "Лінія" in word.read("word/document.xml").decode()
    assert "xl/workbook.xml" in excel.namelist()
    assert server.get("/report.pdf")[1].startswith(b"%PDF")


@pytest.mark.parametrize(
    "path", ["/limit.rail", "/../limit.rail", "/report.json", "/figures/x.svg"]
)
def test_it_serves_nothing_else(server, path):
    assert server.get(path)[0] == 404


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:{port}"}, 200),
        ({"Origin": "http://127.0.0.1:{port}"}, 200),
        ({"Host": "other.invalid:{port}"}, 403),
        ({"Host": "127.0.0.1"}, 403),
        ({"Origin": "http://other.invalid"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
    ],
)
def test_it_answers_only_its_own_page(server, headers, status):
    headers = {name: value.format(port=server.port) for name, value in headers.items()}
    assert server.get("/changes", **headers)[0] == status


def test_a_port_that_is_taken_is_told(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        result = CliRunner().invoke(main, ["preview", str(write(tmp_path)), "--port", port])
    assert result.exit_code == 1
    assert (
        f"cannot listen on port {port}" in result.output and "leave out `--port`" in result.output
    )
