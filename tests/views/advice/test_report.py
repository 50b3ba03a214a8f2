"""The assessment report, read beside Sporcic's (2022, 2023)."""

import io
import re
import zipfile

import docx
import pytest
from docx.shared import Cm, Pt

import sessf_widgets as sessf
from sessf_widgets import InputError
from sessf_widgets.methods.advice.quota import Member, quotas
from sessf_widgets.views.advice.report import chapter_of, report_of
from sessf_widgets.views.advice.sheet.evidence import Evidence
from sessf_widgets.views.advice.sheet.word import checked_template
from tests.examples import PUBLISHED, dated, made_up
from tests.panels.page import labelled
from tests.sheets import DATE, MARKUP, lines_of, overview, unusable


def evidence_of(source):
    stock = sessf.load_stock(source)
    return Evidence(stock.name, stock, sessf.advice(stock).beside({}), overview(2))


def report(*evidence):
    members = (Member(one.name, (one.result and one.result.quota) or "", one.result) for one in evidence)
    return report_of([chapter_of(one, DATE) for one in evidence], quotas(members), DATE)


@pytest.fixture(scope="module")
def published():
    return report(*map(evidence_of, PUBLISHED))


@pytest.fixture(scope="module")
def text(published):
    return "\n".join(lines_of(published.docx()))


@pytest.mark.parametrize(
    "statement",
    [
        "an increase of 24.8 t on the 112.9 t for 2022",
        "a decrease of 7.5 t on the 56.2 t for 2022",
        "a decrease of 201.7 t on the 423.1 t for 2020",
        "an increase of 91.7 t on the 235.0 t",  # Sporcic (2023) prints 92.7, but 326.7 − 235 is 91.7
        "above the target of 0.616. It has been above the target since 2015.",
        "more than the 77.6 t landed in 2021, and more than the 135.1 t with discards",
        "more than the 75.1 t landed in 2021, and more than the 75.5 t with discards",
        "more than the 29.2 t landed in 2021.",
        "In 2020 it was only just above the limit",
        "a gap of 12 years between the reference years and the recent ones",
        "near its unfished size in 1995–2004, so the target is 50% of the mean CPUE",
        "Year | Catch | Discards | Total | State | (D/C)+1 | CPUE | With discards | TAC",
        "2021 | 77.563 | 57.523 | 135.086 | 0.000 | 1.742 | 0.7657 | 1.0642 | 144",
        "2022 | 70.100 | 0.9793 | 1.0696 | 235",
        "Target CPUE | 1.1842 |  | Catch target (t) | 474.282",
        "Weighted discards (t) | 37.968 |  | Previous TAC, whole quota (t) | 144.000",
        "Weighted discards (t) | 7.270 |  | Previous TAC (t) | 343.000",
        "The Mirror Dory quota. Indicative TAC 126.2 t.",
        "hyperstability",
        "D = C / (1 − P) − C",
        "Wayte, S.E., editor (2009)",
    ],
)
def test_it_has_the_published_reports_statements_and_figures(text, statement):
    assert statement in text


def test_captions_are_numbered_in_order_and_every_reference_leads_to_one(published, text):
    for kind in ("Table", "Figure"):
        numbers = [int(number) for number in re.findall(rf"(?m)^{kind} (\d+)\. ", text)]
        assert numbers == list(range(1, len(numbers) + 1)) and len(numbers) > 8
    page = published.html()
    assert set(re.findall(r'href="#([^"]+)', page)) <= set(re.findall(r' id="([^"]+)', page))
    xml = zipfile.ZipFile(io.BytesIO(published.docx())).read("word/document.xml").decode()
    assert set(re.findall(r'(?:REF |anchor=")(_Ref\w+)', xml)) <= set(re.findall(r'name="(_Ref\w+)', xml))
    assert " TOC " in xml and xml.count('"begin"') == xml.count('"end"') > 30


def test_both_forms_have_the_same_sections(published):
    file = docx.Document(io.BytesIO(published.docx()))
    headings = [one.text for one in file.paragraphs if one.style.name == "Heading 1"]
    assert headings == re.findall(r"<h2[^>]*>(.*?)</h2>", published.html())
    assert headings[:3] + headings[-2:] == [
        "1 Summary",
        "2 Assumptions",
        "3 Deepwater Shark West",
        "7 Methods",
        "8 References",
    ]


def test_an_rbc_between_the_landings_and_the_removals_is_not_called_more_than_the_catch():
    data = "Year,Catch,Discards,CPUE\n" + "".join(
        f"{2000 + i},100,100,{c}\n" for i, c in enumerate([2.4] * 4 + [2.05] * 4)
    )
    findings = chapter_of(evidence_of(dated(data=data)), DATE).findings
    assert (
        "150.0 t" in findings
        and "more than the 100.0 t landed in 2007, but less than the 200.0 t" in findings
    )


def test_any_stock_has_its_section_and_one_unfit_for_advice_shows_no_figure():
    sources = (
        "simulated-ages",
        "simulated-lengths",
        "simulated-logbook",
        made_up(cpue=None),
        dated('method = "gradient"'),
    )
    failed = Evidence("broken", None, problem="absent.csv cannot be read.")
    text = "\n".join(lines_of(report(*map(evidence_of, sources), unusable().evidence, failed).docx()))
    for words in (
        "the calculation by Tier 3",
        "Geometric mean",
        "long-term yield",
        "Why it is not advice",
        "absent.csv",
        "Zhou",
    ):
        assert words in text
    assert "`" not in text and "600.0" not in "".join(lines_of(report(unusable().evidence).docx())).replace(
        "600.000", ""
    )


def test_the_discussion_is_typed_in_the_workspace_saved_with_the_stock_and_stays_text():
    own = f"Catches of *Rexea solandri* fell.\n\n- [A link](javascript:alert(1)) ![](http://elsewhere/x.png)\n\n{MARKUP}\x07"
    workspace = sessf.StockWorkspace(dated(), place="report")
    labelled(workspace, "Discussion").value = own
    document = report(evidence_of(workspace.stock_file()))
    page, lines = document.html(), lines_of(document.docx())
    assert "<i>Rexea solandri</i>" in page and not re.search(r'<script|(src|href)="(http|javascript)', page)
    assert "Catches of Rexea solandri fell." in lines and any(MARKUP in line for line in lines)


def agency_template():
    file, output, renamed = docx.Document(), io.BytesIO(), io.BytesIO()
    file.add_paragraph("Our agency's cover")
    file.sections[0].header.paragraphs[0].text = "Our agency"
    file.sections[0].left_margin = file.sections[0].right_margin = Cm(4)
    file.styles["Heading 1"].font.size = Pt(31)
    for name in ("Caption", "List Bullet", "Heading 2"):
        file.styles[name].delete()
    file.save(output)
    with zipfile.ZipFile(output) as source, zipfile.ZipFile(renamed, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(b"document.main+xml", b"template.main+xml"))
    return renamed.getvalue()


def test_an_agencys_template_gives_its_cover_header_styles_and_margins(published):
    file = docx.Document(io.BytesIO(published.docx(checked_template(agency_template(), "ours.dotx"))))
    (section,) = file.sections
    assert (file.paragraphs[0].text, section.header.paragraphs[0].text) == (
        "Our agency's cover",
        "Our agency",
    )
    assert file.styles["Heading 1"].font.size == Pt(31) and "Caption" in file.styles
    assert sum(column.width for column in file.tables[0].columns) == pytest.approx(
        section.page_width - Cm(8), rel=0.01
    )
    with pytest.raises(InputError, match=r"ours\.doc is not a Word template"):
        checked_template(b"old", "ours.doc")
