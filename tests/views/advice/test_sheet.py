import io
import re
import subprocess
import sys
from dataclasses import replace
from html import unescape

import docx
import pytest
from PIL import Image
from pytest import approx

from sessf_widgets import load_stock
from sessf_widgets.views.advice.sheet import advice_sheet
from sessf_widgets.views.advice.sheet.binder import bound
from sessf_widgets.views.advice.sheet.document import Pictures
from sessf_widgets.views.common import images
from tests.examples import PUBLISHED, RBC, REFERENCE, made_up
from tests.sheets import AWKWARD, DATE, MARKUP, lines_of, overview, sheet_of, unusable, with_cautions
from tests.synthesis import Assessment


@pytest.fixture(autouse=True)
def drawn(monkeypatch):
    """The titles of the charts asked for. Drawing is slow, so each gets a blank picture."""
    titles, blank = [], io.BytesIO()
    Image.new("L", (53, 27), 255).save(blank, "png")
    monkeypatch.setattr(
        images, "image", lambda chart, kind, **_: titles.append(chart.title) or blank.getvalue()
    )
    return titles


def row(lines, name):
    return next(line for line in lines if line.startswith(f"{name} | ")).split(" | ")[1:]


def number(text):
    return float(text.replace("−", "-").replace(",", ""))


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_word_file_gives_the_published_rbc_and_discards(name):
    published, lines = PUBLISHED[name], lines_of(sheet_of(load_stock(name)).docx())
    assert lines[2].startswith(f"Recommended biological catch: {published.rbc:.1f} t")
    assert lines[4].startswith(f"RBC\n{published.rbc:.1f} t\n")
    assert row(lines, "RBC")[1] == f"{published.rbc:.1f}"
    if published.weighted_discards:
        assert row(lines, "Discards")[0] == f"−{published.weighted_discards:.1f}"


def test_the_causes_sum_to_the_change_from_the_published_previous_rbc():
    lines = lines_of(sheet_of(load_stock("mirror-dory-east")).docx())
    parts = [number(row(lines, cause)[0]) for cause in ("New data", "Revised data or settings")]
    assert sum(parts) == approx(PUBLISHED["mirror-dory-east"].rbc - 112.93, abs=0.1)


def test_the_steps_lead_to_a_tac_worked_by_hand():
    sheet = sheet_of(made_up(), reference_years=REFERENCE, expected_discards=100, discount=0.2)
    lines = lines_of(sheet.docx())
    assert [row(lines, step)[:2] for step in ("RBC", "Discards", "Discount", "TAC")] == [
        ["", "600.0"],
        ["−100.0", "500.0"],
        ["−100.0", "400.0"],
        ["", "400.0"],
    ]
    assert any("No earlier one is on record. Recalculated" in line for line in lines)


def test_both_forms_say_the_same_and_each_chart_is_drawn_once(drawn):
    sheet = AWKWARD["ordinary"]()
    word_file, page = sheet.docx(), sheet.html()
    bound({"gemfish": sheet}, DATE).docx()
    assert len(drawn) == len(set(drawn)) == page.count("<img") == 4
    assert len(docx.Document(io.BytesIO(word_file)).inline_shapes) == 4
    body = re.sub(r"(?s)<footer>.*?</footer>|<[^>]+>", " ", page.partition("<main>")[2])
    assert unescape(body).split() == " ".join(lines_of(word_file)).replace(" | ", " ").split()


def test_the_word_file_is_two_a4_pages_with_headings_and_a_link_to_the_report():
    file = docx.Document(io.BytesIO(AWKWARD["ordinary"]().docx()))
    assert (file.sections[0].page_width.mm, file.sections[0].page_height.mm) == approx((210, 297), abs=0.1)
    assert sum(bool(one.paragraph_format.page_break_before) for one in file.paragraphs) == 1
    assert [one.text for one in file.paragraphs if one.style.name == "Heading 2"] == [
        "The change since the last assessment",
        "How sure it is",
        "From RBC to TAC",
        "The evidence",
        "What other methods say",
        "Provenance",
    ]
    assert [link.url for link in file.tables[-1].rows[-1].cells[1].paragraphs[0].hyperlinks] == [
        "report.html"
    ]


def test_an_unusable_result_shows_its_failed_check_and_never_its_figure(drawn):
    sheet = unusable(others=overview(2))
    assert sheet.evidence.result.rbc == approx(RBC)
    for document in (sheet, bound({"mine": sheet}, DATE)):
        words = "\n".join(lines_of(document.docx()))
        assert "Not fit for advice. The index ends in 2007" in words and "Failed check." in words
        assert "page 2. Not fit for advice." in words and "None of them is this stock's advice" in words
        assert not re.search(rf"\b{RBC}\b|Recommended|Indicative", words)
    assert drawn == ["Catch as read", "CPUE as read"]


def test_another_methods_unusable_figure_is_neither_quoted_nor_drawn():
    others = overview(3)
    others["figures"]["method-1"] |= {"doubt": "unreliable", "standing": "unusable", "caution": "No fit"}
    sheet = sheet_of(load_stock("gemfish-west"), others)
    assert row(lines_of(sheet.docx()), "Model 1") == ["RBC", "Not fit for advice. No fit."]
    *_, last = (block for page in sheet.pages for block in page if isinstance(block, Pictures))
    assert last.items[-1].chart.y.categories == ("Model 2", "Model 0")


def test_an_illustrative_result_says_what_it_assumes_on_the_sheet_and_in_the_summary():
    sheet = advice_sheet(replace(load_stock("simulated-ages"), agreed={}))
    lines = lines_of(sheet.docx())
    assert lines[2].startswith("Illustrative biological catch") and lines[3].startswith("It assumes")
    assert "Illustrative RBC" in lines[4] and "Illustrative TAC" in lines[4]
    assert any("“Natural mortality, M”" in line for line in lines)
    *_, standing, note = row(lines_of(bound({"ages": sheet}, DATE).docx()), "Simulated ages")
    assert standing == "Illustrative" and note.startswith("It assumes")


def test_a_stock_synthesis_report_gives_tier_1_advice(tmp_path):
    model = Assessment()
    (tmp_path / "Report.sso").write_text(model.text())
    lines = lines_of(advice_sheet(load_stock(tmp_path / "Report.sso")).docx())
    rbc = model.catch(model.numbers[model.years], model.f_for(0.48), model.killed).sum()
    assert "Tier 1" in lines[1] and number(row(lines, "RBC")[1]) == approx(rbc, abs=0.1)


def test_a_tier_that_cannot_run_gives_its_reason_in_place_of_advice():
    stock = replace(load_stock("simulated-ages"), series={})
    lines = lines_of(advice_sheet(stock).docx())
    assert lines[2] == "No catch advice." and lines[3].startswith("Tier 3 cannot run.")


def test_users_text_stays_text_in_both_forms():
    text = f"{MARKUP}\x00\x0b\x1b\u202e\ud800\uffff鏡"
    stock = with_cautions(replace(made_up(), name=text, source=text), 1, text)
    sheet = sheet_of(stock, reference_years=REFERENCE)
    lines = lines_of(sheet.docx())
    assert lines[0] == row(lines, "Source")[0] == f"{MARKUP} 鏡" and f"Caution 0. {MARKUP} 鏡" in lines
    page = sheet.html().encode().decode()
    assert "<script" not in page and "&lt;script&gt;" in page and "{{ 7 * 7 }}" in page
    assert not re.search("[\x00\x0b\x1b\u202e]", page)


@pytest.mark.parametrize(("case", "count"), [("many cautions", 25), ("long words", 60)])
def test_cautions_that_do_not_fit_are_counted(case, count):
    lines = lines_of(AWKWARD[case]().docx())
    shown = sum(line.startswith("Caution ") for line in lines)
    assert shown and f"And {count - shown} more cautions: see the full report." in lines


def test_importing_it_loads_neither_word_nor_matplotlib():
    code = f"import sys, {advice_sheet.__module__}; assert not {{'docx', 'matplotlib'}} & set(sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
