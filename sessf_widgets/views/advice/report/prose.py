"""Markdown as the paragraphs of a document. It stays text: no link, image or HTML in it does anything."""

import re
from collections.abc import Iterator
from typing import Any

from sessf_widgets.views.advice.sheet.document import UNPRINTABLE, Span, Text

_LOOKS = {"emphasis": "italic", "strong": "bold"}
Token = dict[str, Any]


def paragraphs(markdown: str, *, headings: tuple[str, ...] = ("subheading",)) -> list[Text]:
    """`headings` has the style of each level. A block of code is set as an equation."""
    import mistune

    tokens: Any = mistune.create_markdown(renderer=None)(markdown)
    return [text for text in _blocks(tokens, headings, "body") if text.words.strip()]


def _blocks(tokens: list[Token], headings: tuple[str, ...], style: str) -> Iterator[Text]:
    for token in tokens:
        kind, about = token["type"], token.get("attrs", {})
        if kind == "list":
            for number, item in enumerate(token["children"], about.get("start", 1)):
                inner = _blocks(item["children"], headings, "body" if about["ordered"] else "bullet")
                for place, text in enumerate(inner):
                    mark = (Span(f"{number}. "),) * (about["ordered"] and not place)
                    yield joined(*mark, *text.spans, style=text.style)
        elif kind == "block_quote":
            yield from _blocks(token["children"], headings, style)
        elif kind == "block_code":
            yield from (joined(line, style="equation") for line in token["raw"].splitlines())
        elif kind == "heading":
            yield joined(*_spans(token), style=headings[min(about["level"], len(headings)) - 1])
        else:
            yield joined(*_spans(token), style=style)


def _spans(token: Token, looks: frozenset[str] = frozenset()) -> Iterator[Span]:
    looks |= {_LOOKS[token["type"]]} if token["type"] in _LOOKS else set()
    yield Span(" " if token["type"].endswith("break") else token.get("raw", ""), looks)
    for child in token.get("children", ()):
        yield from _spans(child, looks)
    if (address := token.get("attrs", {}).get("url")) and [address] != [
        c.get("raw") for c in token["children"]
    ]:
        yield Span(f" ({address})", looks)


def joined(*parts: str | Span, style: str = "body") -> Text:
    """One paragraph of those parts, with nothing in it that Word cannot hold."""
    given = (part if isinstance(part, Span) else Span(part) for part in parts)
    spans = tuple(
        span._replace(words=re.sub(r"\s+", " ", UNPRINTABLE.sub(" ", span.words)))
        for span in given
        if span.words or span.target
    )
    return Text("".join(span.words for span in spans), style, spans=spans)
