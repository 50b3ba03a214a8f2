"""A user's executed notebook as a section of a report: its Markdown and its outputs, in one offline page."""

import base64
import mimetypes
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import mistune

_WIDGET = "application/vnd.jupyter.widget-view+json"
_STATE = "application/vnd.jupyter.widget-state+json"
_LIVE = '<p class="site-note">To use the controls that stand here, open this notebook as an app.</p>'


def section_of(executed: Any, folder: Path) -> str:
    """Its first heading is left out, as that of the section. Its Markdown's pictures are in `folder`."""
    widgets = executed.metadata.get("widgets", {}).get(_STATE, {}).get("state", {})
    parts, is_titled = [], False
    for cell in executed.cells:
        if cell.cell_type == "markdown":
            html = _markdown(cell.source, is_trusted=True)
            if not is_titled:
                html, count = re.subn(r"(?s)<(h\d)>.*?</\1>", "", html, count=1)
                is_titled = bool(count)
            html = _with_pictures(html, folder, cell.get("attachments", {}))
            parts.append(f'<div class="site-prose">{html}</div>')
        for output in cell.get("outputs", ()):
            parts += dict.fromkeys(_shown(output, widgets))
    return "\n".join(parts)


def _shown(output: Mapping[str, Any], widgets: Mapping[str, Any]) -> Iterator[str]:
    data = output.get("data", {})
    picture = next((kind for kind in data if kind.startswith("image/")), None)
    if "text/html" in data:
        yield f'<div class="site-output">{data["text/html"]}</div>'
    elif picture:
        content = data[picture].encode() if "svg" in picture else base64.b64decode(data[picture])
        yield f'<div class="site-output"><img alt="A figure" src="{_address(picture, content)}"></div>'
    elif text := data.get("text/markdown") or data.get("text/latex"):
        html = _markdown(text, is_trusted=False)  # it may hold a stock's own text
        yield f'<div class="site-prose">{html}</div>'
    elif _WIDGET in data:
        yield from _widget(data[_WIDGET]["model_id"], widgets)
    elif text := data.get("text/plain") or output.get("text"):
        plain = re.sub(r"\x1b\[[\d;]*m", "", text)
        yield f'<pre class="site-output">{escape(plain)}</pre>'


def _widget(model_id: str, widgets: Mapping[str, Any]) -> Iterator[str]:
    """What its Output widgets last showed, as under `interact`. The rest of it needs a kernel."""
    state = widgets.get(model_id.removeprefix("IPY_MODEL_"), {}).get("state", {})
    if "outputs" not in state and "children" not in state:
        yield _LIVE
    for output in state.get("outputs", ()):
        yield from _shown(output, widgets)
    for child in state.get("children", ()):
        yield from _widget(child, widgets)


class _Renderer(mistune.HTMLRenderer):
    def heading(self, text: str, level: int, **attrs: Any) -> str:
        """Below those of the report and of the section."""
        return super().heading(text, min(max(level, 2) + 1, 6), **attrs)

    def inline_math(self, text: str) -> str:
        return _mathml(text, "inline")

    def block_math(self, text: str) -> str:
        return _mathml(text, "block")


def _markdown(text: str, *, is_trusted: bool) -> str:
    # Jupyter takes two dollars anywhere, but mistune only on lines of their own.
    spaced = re.sub(
        r"(?s)(```.*?```|`[^`\n]*`)|\$\$(.+?)\$\$", lambda m: m[1] or f"\n\n$$\n{m[2].strip()}\n$$\n\n", text
    )
    renderer = _Renderer(escape=not is_trusted, allow_harmful_protocols=is_trusted or None)
    return str(mistune.create_markdown(renderer=renderer, plugins=["table", "strikethrough", "math"])(spaced))


def _mathml(latex: str, display: str) -> str:
    from latex2mathml.converter import convert

    with suppress(Exception):  # it has no one error for what it cannot read
        if "<" not in "".join(re.findall(r"\\(?:text|mbox)\w*\{[^}]*", latex)):  # which it would not escape
            return convert(latex, display=display)
    return f"<code>{escape(latex)}</code>"


def _with_pictures(html: str, folder: Path, attachments: Mapping[str, Mapping[str, str]]) -> str:
    def inlined(match: re.Match[str]) -> str:
        name = unquote(match[2])
        for kind, content in attachments.get(name.removeprefix("attachment:"), {}).items():
            return match[1] + _address(kind, base64.b64decode(content))
        with suppress(OSError, ValueError):
            if (kind := mimetypes.guess_type(name)[0] or "").startswith("image/"):
                return match[1] + _address(kind, (folder / name).read_bytes())
        return match[0]

    return re.sub(r'(<img [^>]*?src=")([^"]+)', inlined, html)


def _address(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"
