import csv
import re
import shutil
import signal
import subprocess
import sys
from hashlib import sha256
from pathlib import Path
from urllib.parse import unquote

import nbformat
import psutil
import pytest
from pytest import approx

from sessf_widgets import InputError, __version__, tier4
from sessf_widgets.publish import batch, summary
from sessf_widgets.publish.files import write_whole
from sessf_widgets.stocks.files import BUNDLED
from sessf_widgets.views.common.pages import NOTEBOOKS
from tests.examples import PUBLISHED, RBC, TONNES, table
from tests.servers import PATIENCE, kernels_under, wait_until
from tests.sheets import lines_of

RUN = [sys.executable, "-m", "sessf_widgets", "run"]
AWKWARD = "=1+1 <script>alert(1)</script>"


@pytest.fixture(scope="module")
def stocks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("my stocks")
    for path in BUNDLED.glob("gemfish*"):
        shutil.copy(path, folder)
    (folder / "mine.csv").write_text(table())
    (folder / "a #1.toml").write_text(
        f'name = "{AWKWARD}"\nseries = "mine.csv"\n[tier4]\nreference_years = [2000, 2003]'
    )
    (folder / "broken.toml").write_text('series = "absent.csv"')
    (folder / "too-early.toml").write_text('series = "mine.csv"\n[tier4]\nreference_years = [1980, 1990]')
    return folder


@pytest.fixture(scope="module")
def out(stocks, tmp_path_factory):
    out = tmp_path_factory.mktemp("out")
    (out / "broken").mkdir()
    (out / "broken" / "tier4.ipynb").write_text("from an earlier run")
    done = subprocess.run([*RUN, "--stocks", stocks, "--out", out, "--jobs", "2"], capture_output=True)
    assert b"Traceback" not in done.stderr and b"25/25" in done.stderr, done.stderr.decode()
    assert done.returncode == 1
    return out


def test_broken_stocks_are_reported_and_the_rest_complete(out):
    with (out / "summary.csv").open(encoding="utf-8-sig") as file:
        rows = {row["stock"]: row for row in csv.DictReader(file)}
    assert [row["status"] for row in rows.values()] == ["ok", "failed", "ok", "failed"]
    assert float(rows["gemfish-west"]["rbc"]) == approx(PUBLISHED["gemfish-west"].rbc, abs=TONNES)
    assert (float(rows["a #1"]["rbc"]), rows["a #1"]["name"]) == (approx(RBC), f"'{AWKWARD}")
    assert "absent.csv cannot be read" in rows["broken"]["message"]
    assert len(list(out.glob("*/*.ipynb"))) == 23  # two slow methods refuse the years that are too early
    assert "notebook failed" not in (out / "too-early" / "report.html").read_text(encoding="utf-8")
    assert (rows["too-early"]["rbc"], "1980–1990" in rows["too-early"]["message"]) == ("", True)
    assert {path.name for path in (out / "broken").iterdir()} == {"report.html", "advice.html", "advice.docx"}


def test_each_notebook_was_run_by_papermill_for_its_stock(out):
    for method in ("tier4", "discards", "gradient", "dynamic-tier4", "production", "state-space", "sra"):
        notebook = nbformat.read(out / "gemfish-west" / f"{method}.ipynb", 4)
        assert Path(notebook.metadata.papermill.parameters.stock).name == "gemfish-west.toml"
        assert "Gemfish West" in notebook.cells[-1].outputs[0].data["text/html"]


def test_a_report_has_charts_and_provenance(out, stocks):
    page = (out / "gemfish-west" / "report.html").read_text(encoding="utf-8")
    assert "Recommended biological catch: 221.4 t" in page and "data:image/svg+xml" in page
    assert page.count("What was read") == 1
    assert f"sessf-widgets {__version__}" in page and '"previous_rbc": 423.06' in page
    assert all(sha256(path.read_bytes()).hexdigest() in page for path in stocks.glob("gemfish*"))


def test_pages_are_self_contained_and_keep_users_text_as_text(out):
    pages = {path: path.read_text(encoding="utf-8") for path in out.rglob("*.html")}
    assert len(pages) == 12
    for page in pages.values():
        assert not re.search(r'<script|(src|href)="(https?:)?//|url\(', page)
    assert 'href="./a%20%231/report.html#tier4"' in pages[out / "index.html"]
    assert "=1+1 &lt;script&gt;" in pages[out / "a #1" / "report.html"]


def test_each_stock_has_an_advice_sheet_and_all_are_bound_behind_a_summary(out):
    sheets = [lines_of(path.read_bytes()) for path in sorted(out.glob("*/advice.docx"))]
    awkward, broken, gemfish, too_early = sheets
    assert (awkward[0], awkward[2]) == (AWKWARD, f"Recommended biological catch: {RBC}.0 t.")
    assert "221.4 t" in gemfish[2] and any(line.startswith("Production model | MSY") for line in gemfish)
    assert broken[2] == too_early[2] == "No catch advice."
    assert "absent.csv cannot be read" in broken[3] and "1980–1990" in too_early[3]
    bound = lines_of((out / "advice.docx").read_bytes())
    assert bound[5].startswith("Gemfish West | Tier 4 | 221.4 | ")
    assert bound[7:] == [line for sheet in sheets for line in sheet]


def test_every_link_from_the_summary_and_the_sheets_leads_to_a_file(out):
    for path in (out / "index.html", *out.rglob("advice.html")):
        links = re.findall(r'<a [^>]*href="([^"#]+)', path.read_text(encoding="utf-8"))
        assert links and all((path.parent / unquote(link)).is_file() for link in links), path


def test_a_sheet_that_cannot_be_drawn_fails_its_stock_with_the_reason(tmp_path, monkeypatch):
    for path in BUNDLED.glob("gemfish*"):
        shutil.copy(path, tmp_path)
    (row,) = summary.survey(tmp_path)

    def fail(*_, **__):
        raise OverflowError("too large to draw")

    monkeypatch.setattr("sessf_widgets.views.common.images.image", fail)
    assert "too large to draw" in batch._documents(row, "today")[0].html()
    assert row.problems == ["Its advice sheet could not be made. too large to draw"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send these signals to one process.")
@pytest.mark.parametrize("interruption", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_leaves_no_partial_file_and_no_kernel(stocks, tmp_path, interruption):
    (tmp_path / "summary.csv").write_text("last year's")
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job would pass on ignoring it
    with subprocess.Popen(
        [*RUN, "--stocks", stocks, "--out", tmp_path, "--jobs", "1"],
        stderr=subprocess.PIPE,
    ) as process:
        kernels = wait_until(lambda: kernels_under(process.pid))
        process.send_signal(interruption)
        assert b"Traceback" not in process.communicate(timeout=PATIENCE)[1]
    assert process.returncode == 130
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"summary.csv": "last year's"}
    assert not psutil.wait_procs(kernels, PATIENCE)[1]


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    (path := tmp_path / "index.html").write_text("old")

    def fill_the_disk(self, content):
        self.write_text("ne")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_the_disk)
    with pytest.raises(InputError, match="No space left"):
        write_whole(path, b"new")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_notebook_that_raises_fails_its_stock_with_the_reason(tmp_path, only_notebook):
    only_notebook("discards")
    (tmp_path / "discards.csv").write_text(table("Year,Catch,Discards"))
    notebook = nbformat.read(NOTEBOOKS / "discards.ipynb", 4)
    notebook.cells[-1].source = "raise ValueError('no recruitment_multipliers')"
    nbformat.write(notebook, tmp_path / "discards.ipynb")
    (row,) = batch.run(tmp_path, tmp_path / "out", 1, own=tmp_path)
    assert row.problems == ["The discards notebook failed: no recruitment_multipliers"]
    assert "no recruitment_multipliers" in (tmp_path / "out" / "index.html").read_text(encoding="utf-8")


def test_an_input_named_like_an_output_is_never_overwritten(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "summary.csv").write_text(table())
    (tmp_path / "mine.toml").write_text('series = "out/summary.csv"')
    with pytest.raises(InputError, match="must not overwrite"):
        batch.run(tmp_path, tmp_path / "out", 1)


def test_a_stock_with_data_for_no_method_fails_with_what_it_lacks(tmp_path):
    (tmp_path / "mine.csv").write_text(table("Year,Catch,CPEU"))
    (row,) = summary.survey(tmp_path)
    assert "needs a 'CPUE' column" in row.problems[0] and "'CPEU'" in row.problems[0]


def test_a_stock_with_catch_alone_gets_its_illustration_and_has_not_failed(tmp_path):
    (tmp_path / "mine.csv").write_text(table("Year,Catch", "{},{}"))
    (tmp_path / "bare.toml").write_text('series = "mine.csv"')
    (tmp_path / "set-up.toml").write_text('series = "mine.csv"\n[sra]\nfinal_depletion = 0.5')
    bare, set_up = (summary.assessed(row) for row in summary.loaded(tmp_path))
    assert (bare.problems, bare.advice.standing, bare.advice.tac) == ([], "illustrative", None)
    assert (set_up.problems, set_up.tried) == ([], ["overview", "sra", "age-structured", "fmsy"])


def own_notebook(folder, change):
    """Gemfish alone, with an edited Tier 4 notebook."""
    for path in BUNDLED.glob("gemfish*"):
        shutil.copy(path, folder)
    notebook = nbformat.read(NOTEBOOKS / "tier4.ipynb", 4)
    change(notebook.cells)
    nbformat.write(notebook, folder / "tier4.ipynb")
    (row,) = batch.run(folder, folder / "out", 1, own=folder)
    written = (path for path in (folder / "out").rglob("*.*") if path.suffix in (".html", ".csv"))
    return row, " ".join(path.read_text(encoding="utf-8") for path in written)


def test_a_notebook_with_no_parameters_tag_never_publishes_another_stocks_figure(tmp_path, only_notebook):
    only_notebook("tier4")
    row, published = own_notebook(tmp_path, lambda cells: cells[1].metadata.tags.clear())
    assert "its result is for 'Mirror Dory East'" in row.problems[0] and "'parameters'" in row.problems[0]
    assert not re.search(r"137\.[78]", re.sub(r'"data:[^"]*"|<svg.*?</svg>', "", published, flags=re.S))


def test_a_notebooks_own_settings_reach_the_summary_and_the_sheet(tmp_path, only_notebook):
    only_notebook("tier4")
    row, _ = own_notebook(tmp_path, lambda cells: cells[1].update(source="stock = None\nrecent_years = 2"))
    expected = tier4("gemfish-west", recent_years=2).rbc
    sheet = lines_of((tmp_path / "out" / "gemfish-west" / "advice.docx").read_bytes())
    assert (
        row.advice.rbc == expected != approx(PUBLISHED["gemfish-west"].rbc)
        and f"{expected:.1f} t" in sheet[2]
    )


def test_a_notebook_that_changes_the_data_leaves_no_figure_to_disagree_with(tmp_path, only_notebook):
    only_notebook("tier4")
    code = """import dataclasses, sessf_widgets
stock = sessf_widgets.load_stock(stock)
stock = dataclasses.replace(stock, series={**stock.series, "cpue": stock["catch"]})
"""
    row, published = own_notebook(tmp_path, lambda cells: cells[2].update(source=code + cells[2].source))
    assert row.advice is None and "notebook changed the stock's data" in row.message
    assert "221.4" not in published
