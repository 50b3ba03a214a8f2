"""Every stock's sheet in one document, behind a table of their advice."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from urllib.parse import quote

from sessf_widgets.methods.advice.choice import NO_TIER
from sessf_widgets.methods.advice.quota import Quota
from sessf_widgets.views.advice.sheet import AdviceSheet
from sessf_widgets.views.advice.sheet.content import LONGEST_NAME, NO_ADVICE
from sessf_widgets.views.advice.sheet.document import Grid, Page, Text, message, printable
from sessf_widgets.views.advice.sheet.evidence import Evidence
from sessf_widgets.views.advice.sheet.forms import Document
from sessf_widgets.views.advice.sheet.paging import ROOM, depth
from sessf_widgets.views.presenter import view_of
from sessf_widgets.words import change, counted, listing, tonnes

TITLE = "Catch advice by stock"
_HEADER, _SHARES = ("Stock", "Method", "RBC (t)", "TAC (t)", "Standing", "Notes"), (22, 9, 10, 10, 11, 38)
_LONGEST_NOTE = 240


def bound(sheets: Mapping[str, AdviceSheet], date: str, quotas: Sequence[Quota] = ()) -> Document:
    """It lies in the folder above the sheets, which are given by the names of their own folders."""
    lede = (
        f"{counted(len(sheets), 'stock')}, run on {date}. Each has two pages, in the order of this table. "
        "A stock's name links to its full report, which is the appendix."
    )
    head: Page = (Text(TITLE, "title"), Text(lede, "subtitle"))
    front: list[Page] = []
    rows: list[tuple[Text, ...]] = []
    stocks = [_moved(stock_row(sheet.evidence), folder) for folder, sheet in sheets.items()]
    for row in (*stocks, *(quota_row(quota) for quota in quotas if quota.is_shared)):
        if sum(map(depth, (*head, advice_table([*rows, row])))) > ROOM:
            front.append((*head, advice_table(rows)))
            head, rows = (Text(f"{TITLE}, continued", "subtitle"),), []
        rows.append(row)
    front.append((*head, advice_table(rows)))
    pages = (_moved_page(page, folder) for folder, sheet in sheets.items() for page in sheet.pages)
    return Document(TITLE, (*front, *pages))


def _moved(row: tuple[Text, ...], folder: str) -> tuple[Text, ...]:
    """The row with its links as seen from the folder above."""
    return tuple(replace(text, link=text.link and f"./{quote(folder, safe='')}/{text.link}") for text in row)


def _moved_page(page: Page, folder: str) -> Page:
    return tuple(
        replace(block, rows=tuple(_moved(row, folder) for row in block.rows))
        if isinstance(block, Grid)
        else block
        for block in page
    )


def advice_table(rows: Sequence[tuple[Text, ...]]) -> Grid:
    return Grid(_HEADER, tuple(rows), tuple(share / 100 for share in _SHARES), (2, 3))


def quota_row(quota: Quota) -> tuple[Text, ...]:
    figures = ["–" if amount is None else f"{amount:,.1f}" for amount in (quota.rbc, quota.tac)]
    cells = ("Shared quota", *figures, quota.standing.capitalize() or "–", quota.account)
    return (
        Text(printable(quota.name, LONGEST_NAME), "strong"),
        *(Text(message(cell, 2 * _LONGEST_NOTE), "cell") for cell in cells),
    )


def stock_row(evidence: Evidence) -> tuple[Text, ...]:
    amounts = (evidence.result.rbc, evidence.result.tac) if evidence.is_advice else (None, None)
    figures = ["–" if amount is None else f"{amount:,.1f}" for amount in amounts]
    cells = (evidence.method or "–", *figures, evidence.standing.capitalize() or "–", _note(evidence))
    return (
        Text(printable(evidence.name, LONGEST_NAME), "strong", evidence.report),
        *(Text(message(cell, _LONGEST_NOTE), "cell") for cell in cells),
    )


def _note(evidence: Evidence) -> str:
    if not (result := evidence.result):
        return f"{NO_ADVICE} {evidence.problem or NO_TIER}"
    if not evidence.is_advice:
        return view_of(result).headline
    sentences = [f"It assumes {listing(result.assumptions)}."] if result.assumptions else []
    if result.tac is None:
        sentences.insert(0, f"Its long-term yield is {tonnes(result.figure.tonnes)}.")
    sentences += [result.dissent] * bool(result.dissent)
    if (previous := result.previous_rbc) and result.rbc is not None:
        sentences.append(f"The RBC is {change(result.rbc, previous)} {tonnes(previous)}.")
    if result.rbc_limited != result.rbc:
        sentences.append(f"Limited to {tonnes(result.rbc_limited)}.")
    if cautions := len(result.warnings) + bool(evidence.problem):
        sentences.append(f"{counted(cautions, 'caution')}.")
    return " ".join(sentences)
