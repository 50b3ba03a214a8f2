"""The report's assumptions, methods and references, for only those methods that gave advice."""

import inspect
import re
from collections.abc import Iterator, Sequence

import numpy as np

from sessf_widgets import catalogue
from sessf_widgets.methods.common.catches import discards_at
from sessf_widgets.views.advice.report.chapter import Chapter, figure
from sessf_widgets.views.advice.report.prose import paragraphs
from sessf_widgets.views.advice.sheet.document import Block, Text, printable
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import BLUE, RED, Axis, Chart
from sessf_widgets.views.common.pages import TEMPLATES
from sessf_widgets.views.common.tables import Column, Table
from sessf_widgets.words import opening


def _used(chapters: Sequence[Chapter]) -> list[catalogue.Method]:
    names = {chapter.evidence.result.method for chapter in chapters if chapter.evidence.result}
    return [method for method in catalogue.METHODS.values() if method.name in names]


def _written(name: str) -> list[Text]:
    """A text from templates/report, or nothing if there is none of that name."""
    path = TEMPLATES / "report" / f"{name}.md"
    return (
        paragraphs(path.read_text(encoding="utf-8"), headings=("heading", "subheading"))
        if path.exists()
        else []
    )


def _docstring(method: catalogue.Method) -> dict[str, str]:
    """Its parts by their headings. The first has none."""
    first, *rest = re.split(r"(?m)^(\w[\w ]*)\n-{3,}$", inspect.getdoc(method.science) or "")
    return {"": first, **dict(zip(rest[::2], rest[1::2], strict=True))}


def assumptions(chapters: Sequence[Chapter]) -> Iterator[Block]:
    yield Text("Assumptions", "title")
    yield from _written("assumptions")
    for method in _used(chapters):
        assert method.gives
        yield Text(method.gives.title, "heading")
        yield from _written(f"{method.name}-assumptions") or [
            Text(f"{opening(method.gives.title)} rests on {method.gives.rests_on}.")
        ]


def methods(chapters: Sequence[Chapter]) -> Iterator[Block]:
    yield Text("Methods", "title")
    yield Text(
        "This section gives the usual values. Each stock's provenance lists the settings in which it differs."
    )
    for method in _used(chapters):
        assert method.gives
        yield Text(method.gives.title, "heading")
        yield from _written(method.name) or paragraphs(
            catalogue.labelled(_docstring(method)[""], method.settings_model)
        )
    yield from _written("discards")
    caption = (
        "The discards that a proportion implies. Past a half, a small error in it is a large one in tonnes."
    )
    yield from figure("proportion", caption, _amplification())
    yield from _written("advice")


def _amplification() -> Chart:
    shares = np.linspace(0, 0.9, 46)
    discards = np.array([discards_at(share, np.ones(1))[0] for share in shares])
    layers = (charts.line(shares, discards, BLUE), charts.upright(0.5, RED, "Warning level", dashed=True))
    title = "Discards for each tonne landed"
    data = Table(title, (Column("Proportion", shares, ".2f"), Column("Discards (t)", discards, ".2f")))
    return Chart(title, Axis("Proportion discarded"), Axis("Discards (t)"), layers, data, shares)


def references(chapters: Sequence[Chapter]) -> Iterator[Block]:
    """Those of the methods' docstrings are added, without their section numbers, unless already listed."""
    listed = {_cited(text.words): text for text in _written("references")}
    for method in _used(chapters):
        for text in paragraphs(_docstring(method).get("References", "")):
            listed.setdefault(_cited(text.words), Text(re.sub(r" (§|Appendix ).*", "", text.words)))
    yield Text("References", "title")
    yield from (listed[key] for key in sorted(listed))
    if sources := [
        (one.evidence.name, stock.source)
        for one in chapters
        if (stock := one.evidence.stock) and stock.source
    ]:
        yield Text("Sources of the data", "subheading")
        yield from (
            Text(printable(f"{name}: {source.rstrip('.')}.", 1000), "bullet") for name, source in sources
        )


def _cited(reference: str) -> tuple[str, str]:
    """Its first author and its year."""
    return re.split(r"[ ,]", reference)[0], "".join(re.findall(r"\d{4}", reference)[:1])
