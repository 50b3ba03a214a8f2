"""One stock's yearly round: what its report will say, its history, and what a roll did."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from sessf_widgets.catalogue import labelled
from sessf_widgets.errors import InputError
from sessf_widgets.homes import quota_of
from sessf_widgets.methods.advice.choice import Advice, advise
from sessf_widgets.methods.advice.next_season import NextSeason
from sessf_widgets.methods.advice.quota import Member, Quota, quotas
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.views.advice import history
from sessf_widgets.views.advice.report import chapter_of, report_of, statements
from sessf_widgets.views.advice.report.prose import paragraphs
from sessf_widgets.views.advice.sheet.evidence import gathered
from sessf_widgets.views.advice.sheet.forms import Document
from sessf_widgets.views.common.pages import today
from sessf_widgets.views.common.tables import Column, Notes, Table
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.views.presenter import view_of


def _quota(stock: Stock, advice: Advice | None, sharing: Sequence[Stock]) -> Quota:
    members = [Member(stock.name, quota_of(stock.agreed), advice)]
    for other in sharing:
        members.append(Member(other.name, quota_of(other.agreed), None))
        with suppress(InputError):
            members[-1] = members[-1]._replace(advice=advise(other))
    return quotas(members)[0]


def report(stock: Stock, sharing: Sequence[Stock]) -> Document:
    """The assessment report of one stock. `sharing` has the others of its quota."""
    evidence, date = gathered(stock), today()
    return report_of([chapter_of(evidence, date)], [_quota(stock, evidence.result, sharing)], date)


def view(stock: Stock, sharing: Sequence[Stock], rolled: NextSeason | None) -> View:
    table, done = stock.agreed.get("advice", {}), list(_roll(rolled)) if rolled else []
    try:
        advice = advise(stock).beside_quick_methods()
    except InputError as error:
        blocks = (*done, *_entries(stock))
        return View(
            stock.name,
            "No catch advice.",
            str(error),
            (),
            (Section("This season", lambda: blocks),),
            standing="unusable",
        )
    own, quota = view_of(advice), _quota(stock, advice, sharing)
    items = [("Summary", labelled(statements.findings(advice), own.settings))]
    items += [(f"The {quota.name} quota", history.quota_summary(quota))] * quota.is_shared
    items += [
        ("Your discussion" * (not i), one.words)
        for i, one in enumerate(paragraphs(table.get("discussion") or ""))
    ]
    items += [("On the data", words)] if (words := statements.on_the_data(advice)) else []
    blocks = (*done, Notes("What the report says", tuple(items), wide=True), *_entries(stock))
    detail = "Save the stock file to keep this season's stock." if rolled else advice.chosen_by
    sections = (Section("This season", lambda: blocks),)
    return View(
        own.subject,
        own.headline,
        detail,
        own.warnings,
        sections,
        standing=own.standing,
        settings=own.settings,
    )


def _roll(rolled: NextSeason) -> Iterator[Block]:
    items = tuple((f"{i}.", labelled(sentence)) for i, sentence in enumerate(rolled.sentences, 1))
    yield Notes(f"Rolled on to {rolled.season}", items, wide=True)
    if rolled.revisions:
        years, series, before, after = zip(*rolled.revisions, strict=True)
        values = Column("Before", before, ",.6g"), Column("After", after, ",.6g")
        yield Table(
            "Revised values", (Column("Series", series), Column("Year", years, "d"), *values), wide=True
        )


def _entries(stock: Stock) -> Iterator[Block]:
    if entries := stock.agreed.get("advice", {}).get("history"):
        forms = {
            "season": ("Season", "d"),
            "data_to": ("Data to", "d"),
            "rbc": ("RBC (t)", ",.1f"),
            "tac": ("TAC of the quota (t)" if quota_of(stock.agreed) else "TAC (t)", ",.1f"),
            "note": ("Note", ""),
        }
        columns = (
            Column(name, [one.get(key) for one in entries], form) for key, (name, form) in forms.items()
        )
        yield Table("Earlier advice", tuple(columns), wide=True)
