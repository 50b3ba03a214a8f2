"""A view's parts as HTML, for panels, reports and bare notebook cells alike. All text is escaped here."""

import re
from base64 import b64encode
from collections.abc import Iterable, Mapping
from functools import cache
from html import escape
from pathlib import Path as FilePath

from sessf_widgets.catalogue import labelled
from sessf_widgets.views.common.charts import Chart, Path
from sessf_widgets.views.common.svg import svg
from sessf_widgets.views.common.tables import Notes, Table
from sessf_widgets.views.common.trees import Branch, Tree
from sessf_widgets.views.common.verdict import checks_table, standing_sentence
from sessf_widgets.views.common.view import Block, View

_STATIC = "sessf sessf-static mathjax_ignore"
"""A notebook would otherwise typeset whatever lies between two dollar signs."""


@cache
def stylesheet() -> str:
    return FilePath(__file__).with_name("view.css").read_text(encoding="utf-8")


def answer(view: View, aside: str = "") -> str:
    """`aside` is a sentence more for the headline."""
    aside = aside and f" <small>{escape(aside)}</small>"
    return (
        f'<p class="sessf-headline sessf-{view.standing}"><span class="sessf-subject">{escape(view.subject)}'
        f"</span> {escape(view.headline)}{aside}</p>"
        f'<p class="sessf-detail">{escape(labelled(view.detail, view.settings))}</p>'
    )


def verdict(view: View, *, is_open: bool = False) -> str:
    """The cautions, the shared facts that it leaves, what was done to the data, and the checks."""
    parts = []
    for kind, title, sentences in (
        ("cautions", "Cautions", view.warnings),
        ("read", "Not used here", view.ignored),
        ("read", "This method's record", filter(None, [view.record])),
        ("read", "Done in reading the data", view.data_changes),
    ):
        if items := "".join(f"<li>{escape(labelled(one, view.settings))}</li>" for one in sentences):
            parts.append(f'<div class="sessf-{kind}"><b>{title}</b><ul>{items}</ul></div>')
    if view.checks:
        parts.append(
            f'<details class="sessf-checks"{" open" * is_open}><summary>{standing_sentence(view)}</summary>'
            f"{body(checks_table(view.checks))}</details>"
        )
    return "".join(parts)


def heading(block: Block, extra: str = "") -> str:
    """A block's title, and a chart's legend."""
    title = f'<div class="sessf-title"><h3>{escape(block.title)}</h3>{extra}</div>'
    if not isinstance(block, Chart):
        return title
    return f'{title}<div class="sessf-legend">{"".join(map(_legend_entry, block.legend))}</div>'


def _legend_entry(path: Path) -> str:
    shape = "area" if path.fill else "dot" if not path.width else "dashed" if path.dashed else "line"
    style = f"color:{path.colour};opacity:{max(path.fill, 0.3) if path.fill else 1}"
    return f'<span><i class="sessf-key-{shape}" style="{style}"></i>{escape(path.label)}</span>'


def _branches(branches: tuple[Branch, ...]) -> str:
    items = []
    for branch in branches:
        rest = _branches(branch.children) if branch.children else f"<b>{escape(branch.value)}</b>"
        items.append(
            f"<li{' aria-current=true' * branch.is_lit}><span>{escape(branch.label)}</span>{rest}</li>"
        )
    return f"<ul>{''.join(items)}</ul>"


def body(block: Table | Notes | Tree) -> str:
    if isinstance(block, Tree):
        head = f"<p><span>{escape(block.splits)}</span><span>{escape(block.gives)}</span></p>"
        return f'<div class="sessf-tree">{head}{_branches(block.branches)}</div>'
    if isinstance(block, Notes):
        items = "".join(f"<dt>{escape(term)}</dt><dd>{escape(text)}</dd>" for term, text in block.items)
        return f'<dl class="sessf-notes">{items}</dl>'
    kinds = [' class="sessf-number"' if column.format else "" for column in block.columns]
    columns = list(zip(block.columns, kinds, strict=True))
    head = "".join(f'<th scope="col"{kind}>{escape(column.name)}</th>' for column, kind in columns)
    rows = "".join(
        f"<tr>{''.join(f'<td{kind}>{escape(column.text(row))}</td>' for column, kind in columns)}</tr>"
        for row in range(len(block))
    )
    return (
        f'<div class="sessf-table" tabindex="0" style="max-width:{240 * len(columns)}px">'
        f"<table><thead><tr>{head}</tr></thead>"
        f"<tbody>{rows}</tbody></table></div>"
    )


def _static(block: Block) -> str:
    if isinstance(block, Chart):
        description = escape(f"{block.title}: {block.y.label} against {block.x.label}")
        drawn = b64encode(svg(block).encode()).decode()
        content = f'<img alt="{description}" src="data:image/svg+xml;base64,{drawn}">'
    else:
        content = body(block)
    return f'<div class="sessf-block{" sessf-wide" * block.wide}">{heading(block)}{content}</div>'


def grid(blocks: Iterable[Block]) -> str:
    return f'<div class="sessf-grid">{"".join(map(_static, blocks))}</div>'


def without_repeats(pages: Mapping[str, str]) -> dict[str, str]:
    """Static views that share a page, with their style sheet and any identical section kept only once."""
    seen: set[str] = set()

    def first(match: re.Match[str]) -> str:
        is_new = match[0] not in seen
        seen.add(match[0])
        return match[0] * is_new

    return {name: re.sub(r"(?s)<(section|style)>.*?</\1>", first, page) for name, page in pages.items()}


def static(view: View) -> str:
    """The whole view, needing no script or outside file. A block that two sections share appears once."""
    shown: set[str] = set()
    parts = [answer(view), verdict(view, is_open=view.standing == "unusable")]
    for section in view.sections:
        blocks = [block for block in section.blocks() if block.title not in shown]
        shown.update(block.title for block in blocks)
        parts.append(
            f'<section><h2 class="sessf-section">{escape(section.title)}</h2>{grid(blocks)}</section>'
        )
    return f'<style>{stylesheet()}</style><div class="{_STATIC}">{"".join(parts)}</div>'
