"""Advice sheets of awkward stocks, and the words of a Word file."""

import io
from dataclasses import replace

import docx

from sessf_widgets import advice, load_stock
from sessf_widgets.methods.advice.figures import Figure
from sessf_widgets.views.advice.sheet import sheet_from
from sessf_widgets.views.advice.sheet.evidence import Evidence
from tests.examples import CATCH, CPUE, REFERENCE, made_up

DATE = "1 March 2024"
MARKUP = '<w:br/><script>alert("&amp;")</script> {{ 7 * 7 }} { PAGE }'


def overview(count, caution="It assumes a natural mortality of 0.2"):
    """An overview's record, which would take seconds to compute."""
    figures = {
        f"method-{i}": vars(
            Figure(
                f"Model {i}", "RBC", 400.0 + i, doubt="illustrative", caution=caution, standing="illustrative"
            )
        )
        for i in range(count)
    }
    return {"figures": figures, "recent_catch": 650.0, "locked": {"tier3": "It needs ages."}}


def sheet_of(stock, others=None, **settings):
    stock = replace(stock, agreed={**stock.agreed, "tier4": {**stock.agreed.get("tier4", {}), **settings}})
    return sheet_from(
        Evidence(stock.name, stock, advice(stock).beside({}), others or {}, report="report.html"), DATE
    )


def with_cautions(stock, count, words="A column of this table had to be interpreted, so check it. " * 3):
    return replace(stock, reading=stock.reading.adding((), (f"Caution {i}. {words}" for i in range(count))))


def unusable(stock=None, others=None):
    """Its index ends five years before its catch. Its RBC would be 600 t."""
    stock = stock or made_up(catch=[*CATCH, *[500] * 5], cpue=[*CPUE, *[None] * 5])
    return sheet_of(stock, others, reference_years=REFERENCE)


def crowded(word):
    """Every place that a user's text can reach is far too long."""
    stock = with_cautions(load_stock("mirror-dory-east"), 60, word * 300)
    reading = replace(
        stock.reading,
        notes=tuple(f"{i} {word * 300}" for i in range(50)),
        checksums={f"{i} {word * 100}.csv": "0" * 64 for i in range(50)},
    )
    stock = replace(stock, name=word * 500, source=word * 500, reading=reading)
    return sheet_of(stock, overview(12, word * 300))


AWKWARD = {
    "ordinary": lambda: sheet_of(load_stock("gemfish-west"), overview(6)),
    "many cautions": lambda: sheet_of(with_cautions(load_stock("mirror-dory-east"), 25), overview(6)),
    "long words": lambda: crowded("WM"),
    "long sentences": lambda: crowded("Mirror dory "),
    "unusable": lambda: unusable(others=overview(3)),
    "no methods": lambda: sheet_from(Evidence("Catch alone", made_up(cpue=None)), DATE),
    "unreadable": lambda: sheet_from(Evidence("broken", None, problem="absent.csv cannot be read."), DATE),
}


def lines_of(word_file):
    """Each paragraph's text, and each table row's cells joined by ' | ', in order."""
    lines = []
    for item in docx.Document(io.BytesIO(word_file)).iter_inner_content():
        if hasattr(item, "rows"):
            lines += [" | ".join(cell.text for cell in row.cells) for row in item.rows]
        elif item.text:
            lines.append(item.text)
    return lines
