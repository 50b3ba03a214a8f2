"""A document as one offline HTML file."""

from base64 import b64encode

from sessf_widgets.views.advice.sheet import document as paper
from sessf_widgets.views.common.pages import render


def page(document: paper.Layout) -> str:
    return render(
        "sheet.html.j2",
        document=document,
        paper=paper,
        kind=lambda block: type(block).__name__,
        encoded=lambda data: b64encode(data).decode(),
    )
