"""A document as a Word file. Its looks are in named styles, so that an editor can change them all at once."""

import io
import zipfile
from collections.abc import Iterable, Sequence
from copy import copy
from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.oxml.shape import CT_Inline
from docx.shared import Pt, RGBColor
from docx.text.paragraph import Paragraph

from sessf_widgets.errors import InputError
from sessf_widgets.version import __version__
from sessf_widgets.views.advice.sheet import document as paper
from sessf_widgets.views.advice.sheet.document import Contents, Grid, Layout, Pictures, Span, Text, Tiles

_BUILT_IN = {
    "cover": "Title",
    "title": "Heading 1",
    "heading": "Heading 2",
    "subheading": "Heading 3",
    "body": "Body Text",
    "bullet": "List Bullet",
    "failure": "List Bullet 2",
    "caption": "Caption",
    "contents": "toc 1",
    "subcontents": "toc 2",
}
"""Word's own styles, which bring its navigation pane and its bullets. A template sets their looks."""
_LEADING = ("title", "heading", "subheading", "table-caption")
"""Each stays on the page of what follows it."""
_LARGEST_TEMPLATE = 200_000_000
"""Bytes, once it is unpacked."""


def checked_template(data: bytes, name: str) -> bytes:
    """A .docx or .dotx file, as a document that can be added to."""
    output = io.BytesIO()
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(output, "w") as written:
            if sum(item.file_size for item in source.infolist()) > _LARGEST_TEMPLATE:
                raise ValueError
            for part in source.namelist():
                content = source.read(part)
                if part == "[Content_Types].xml":
                    content = content.replace(
                        b"wordprocessingml.template.main", b"wordprocessingml.document.main"
                    )
                written.writestr(part, content)
        docx.Document(io.BytesIO(output.getvalue()))
    except Exception:  # a damaged file surfaces as almost any exception
        raise InputError(
            f"{name} is not a Word template that can be read. Save it from Word as .dotx or .docx, without "
            "macros or a password."
        ) from None
    return output.getvalue()


def word_file(document: Layout, template: bytes | None = None) -> bytes:
    writer = _Writer(document, template)
    for number, page in enumerate(document.pages):
        for place, block in enumerate(page):
            if isinstance(block, Text):
                first = writer.write(writer.paragraph(), block)
            else:
                first = writer.gap(paper.GAP * (2 if isinstance(block, Tiles) else 1))
                writer.block(block)
            if (number or writer.has_cover) and not place:
                first.paragraph_format.page_break_before = True
    writer.gap(1)  # Word requires a paragraph after a table
    output = io.BytesIO()
    writer.file.save(output)
    return output.getvalue()


def _element(tag: str, *children: Any, **attributes: object) -> Any:
    """For what python-docx has no method, or only a slow one: shading, rules, cells, fields and links."""
    element = OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(value) for name, value in attributes.items()})
    element.extend(children)
    return element


def _run(words: str, looks: Iterable[str] = ()) -> Any:
    text = _element("t")
    text.text = words
    text.set(qn("xml:space"), "preserve")
    marks = [_element(tag) for tag, look in (("b", "bold"), ("i", "italic")) if look in looks]
    return _element("r", *([_element("rPr", *marks)] if marks else []), text)


def _field_start(instruction: str) -> list[Any]:
    code = _element("instrText")
    code.text = f" {instruction} "
    code.set(qn("xml:space"), "preserve")
    marks = (_element("fldChar", fldCharType="begin"), code, _element("fldChar", fldCharType="separate"))
    return [_element("r", mark) for mark in marks]


def _field_end() -> Any:
    return _element("r", _element("fldChar", fldCharType="end"))


def _field(instruction: str, shown: str) -> list[Any]:
    """Words that Word keeps up to date, such as a caption's number."""
    return [*_field_start(instruction), _run(shown), _field_end()]


def _bookmark(anchor: str) -> str:
    return f"_Ref_{anchor.replace('-', '_')}"


def _colour(colour: str) -> RGBColor:
    return RGBColor.from_string(colour[1:])


def _shading() -> Any:
    return _element("shd", val="clear", fill=paper.WASH[1:])


class _Writer:
    def __init__(self, document: Layout, template: bytes | None) -> None:
        self.file: Any = docx.Document(io.BytesIO(template) if template else None)
        self.is_own, self.is_long, self._bookmarks = not template, document.is_long, 10_000
        about, body = self.file.core_properties, self.file.element.body
        about.title, about.comments = document.title[:255], ""
        about.author = about.author if template else f"sessf-widgets {__version__}"
        about.created = about.modified = datetime.now(UTC)
        self.has_cover = bool(body.xpath(".//w:t | .//w:drawing | .//w:pict | ./w:p//w:sectPr"))
        """Whether the template has a page of its own, which then comes first."""
        for empty in () if self.has_cover else body.xpath("./w:p"):
            body.remove(empty)
        section: Any = self.file.sections[-1]
        self._section = section
        if self.is_own or not section.page_width:
            self._set_up()
        self.width = (section.page_width - (section.left_margin or 0) - (section.right_margin or 0)) / Pt(1)
        self._cells: dict[tuple[str, float, bool, bool], Any] = {}
        self._numbered: set[str] = set()
        """The styles that Word itself numbers or marks."""
        self.styles = {name: self._style(name, style) for name, style in document.styles.items()}
        if self.is_own:
            footer = self.write(section.footer.paragraphs[0], Text(paper.DISCLAIMER, "small"))
            footer._p.extend([_run("  Page "), *_field("PAGE", "1")] if self.is_long else [])

    def _set_up(self) -> None:
        normal, section = self.file.styles["Normal"], self._section
        normal.font.name = "Arial"
        normal.paragraph_format.space_after, normal.paragraph_format.line_spacing = 0, 1
        normal.element.rPr.append(_element("lang", val="en-AU"))
        for mode in self.file.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
            mode.set(qn("w:val"), "15")  # or Word opens it as an old file, and shifts its tables
        section.page_width, section.page_height = map(Pt, paper.A4)
        section.left_margin = section.right_margin = section.top_margin = Pt(paper.MARGIN)
        section.bottom_margin, section.footer_distance = Pt(paper.MARGIN + paper.FOOT), Pt(paper.MARGIN)

    def _style(self, name: str, look: paper.Style) -> str:
        styles, title = self.file.styles, _BUILT_IN.get(name.removeprefix("table-"), f"Advice {name}")
        if title in styles:
            style = styles[title]
            if style.element.xpath("./w:pPr/w:numPr"):
                self._numbered.add(name)
            if not self.is_own:
                return str(style.style_id)
            style.element._remove_rPr()  # its theme's font
            for spacing in style.element.xpath(".//w:contextualSpacing | .//w:pBdr"):
                spacing.getparent().remove(spacing)
        else:
            style = styles.add_style(title, WD_STYLE_TYPE.PARAGRAPH, builtin=name in _BUILT_IN)
            style.base_style = styles.default(WD_STYLE_TYPE.PARAGRAPH)
        style.font.size, style.font.bold = Pt(look.size), look.bold
        style.font.color.rgb = _colour(look.colour)
        form = style.paragraph_format
        form.line_spacing, form.space_before, form.space_after = map(Pt, (look.line, look.before, look.after))
        form.left_indent, form.first_line_indent = Pt(look.indent), Pt(-look.indent)
        if look.indent:
            form.tab_stops.add_tab_stop(Pt(look.indent))
        if name == "equation":
            form.alignment = WD_ALIGN_PARAGRAPH.CENTER
        if name.endswith("contents"):
            form.left_indent = Pt(14 * (name == "subcontents"))
            form.tab_stops.add_tab_stop(Pt(self.width), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
        if title.startswith("Heading") and not style.element.xpath("./w:pPr/w:outlineLvl"):
            style.element.get_or_add_pPr().append(_element("outlineLvl", val=int(title[-1]) - 1))
        return str(style.style_id)

    def _add(self, element: Any) -> Any:
        """At the end of the text. python-docx would search the whole body for that place each time."""
        self._section._sectPr.addprevious(element)
        return element

    def paragraph(self) -> Any:
        return Paragraph(self._add(_element("p")), self.file)

    def write(self, paragraph: Any, text: Text) -> Any:
        paragraph._p.style = self.styles[text.style]  # setting it by name searches every style each time
        if text.style in _LEADING:
            paragraph.paragraph_format.keep_with_next = True
        if text.link:
            run = paragraph.add_run(text.words)
            target = paragraph.part.relate_to(text.link, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
            run.font.underline, run.font.color.rgb = True, _colour(paper.ACCENT)
            link = _element("hyperlink", run._r)
            link.set(qn("r:id"), target)
            paragraph._p.append(link)
        else:
            paragraph._p.extend(self._runs(text))
        return paragraph

    def _runs(self, text: Text) -> list[Any]:
        words = [
            run
            for span in text.spans or (Span(text.words),)
            for run in (
                _field(f"REF {_bookmark(span.target)} \\h", span.words)
                if span.target
                else [_run(span.words, span.looks)]
            )
        ]
        if text.style.endswith("caption"):
            kind, number = text.number.split()
            label = [_run(f"{kind} "), *_field(f"SEQ {kind} \\* ARABIC", number)]
            return [*self._marked(text.anchor, label), _run(". "), *words]
        mark = text.number or "•" * (text.style in ("bullet", "failure"))
        lead = [_run(f"{mark} ")] if mark and text.style not in self._numbered else []
        return self._marked(text.anchor, [*lead, *words]) if text.anchor else [*lead, *words]

    def _marked(self, anchor: str, runs: list[Any]) -> list[Any]:
        self._bookmarks += 1
        start = _element("bookmarkStart", id=self._bookmarks, name=_bookmark(anchor))
        return [start, *runs, _element("bookmarkEnd", id=self._bookmarks)]

    def gap(self, depth: float) -> Any:
        """An empty paragraph, without which Word would join two tables."""
        paragraph = self.paragraph()
        form = paragraph.paragraph_format
        form.line_spacing, form.space_before, form.space_after = Pt(depth), 0, 0
        form.keep_with_next = self.is_long or None
        return paragraph

    def block(self, block: Grid | Tiles | Pictures | Contents) -> None:
        if isinstance(block, Grid):
            self._grid(block)
        elif isinstance(block, Tiles):
            cells = ([self._line(text) for text in item] for item in block.items)
            shares = [1 / len(block.items)] * len(block.items)
            self._table(shares, [self._row(cells, shares, is_shaded=True)])
        elif isinstance(block, Contents):
            self._contents(block)
        else:
            self._pictures(block)

    def _contents(self, contents: Contents) -> None:
        """Only Word knows the pages, so it is asked to fill in their numbers when it opens the file."""
        for number, heading in enumerate(contents.headings):
            name, paragraph = _bookmark(heading.anchor), self.paragraph()._p
            paragraph.style = self.styles["contents" if heading.style == "title" else "subcontents"]
            words = _run(f"{heading.number} {heading.words}".strip())
            link = _element("hyperlink", words, anchor=name)
            paragraph.extend([*(() if number else _field_start('TOC \\o "1-2" \\h \\z')), link])
            paragraph.extend([_field_end()] * (heading is contents.headings[-1]))
        settings = self.file.settings.element
        if not settings.xpath("./w:updateFields"):
            later = (
                "hdrShapeDefaults",
                "footnotePr",
                "endnotePr",
                "compat",
                "docVars",
                "rsids",
                "themeFontLang",
            )
            tags = (f"w:{tag}" for tag in (*later, "clrSchemeMapping", "shapeDefaults", "decimalSymbol"))
            settings.insert_element_before(_element("updateFields", val="true"), *tags)

    def _line(self, text: Text, *, is_number: bool = False, is_held: bool = False) -> Any:
        """A paragraph of a cell. One that `is_held` stays on the page of the next."""
        marks = [_element("keepNext")] if is_held else []
        marks += [_element("jc", val="right")] if is_number else []
        paragraph = _element("p", _element("pPr", _element("pStyle", val=self.styles[text.style]), *marks))
        if text.link:
            return self.write(Paragraph(paragraph, self.file), text)._p
        paragraph.append(_run(text.words))
        return paragraph

    def _twips(self, share: float) -> int:
        return round(20 * share * float(self.width))

    def _row(
        self, cells: Iterable[list[Any]], shares: Sequence[float], *marks: str, is_shaded: bool = False
    ) -> Any:
        row = _element("tr", _element("trPr", *map(_element, ("cantSplit", *marks))))
        for paragraphs, share in zip(cells, shares, strict=True):
            looks = _element(
                "tcPr", _element("tcW", w=self._twips(share), type="dxa"), *[_shading()] * is_shaded
            )
            row.append(_element("tc", looks, *paragraphs))
        return row

    def _table(self, shares: Sequence[float], rows: Iterable[Any], *, is_ruled: bool = False) -> None:
        rules = (_element(at, val="single", sz=4, color=paper.RULE[1:]) for at in ("bottom", "insideH"))
        sides = zip(("top", "left", "bottom", "right"), paper.PAD[::-1] * 2, strict=True)
        looks = _element(
            "tblPr",
            _element("tblW", w=0, type="auto"),
            *[_element("tblBorders", *rules)] * is_ruled,
            _element("tblLayout", type="fixed"),
            _element("tblCellMar", *(_element(at, w=20 * pad, type="dxa") for at, pad in sides)),
        )
        columns = _element("tblGrid", *(_element("gridCol", w=self._twips(share)) for share in shares))
        self._add(_element("tbl", looks, columns, *rows))

    def _cell(self, text: Text, share: float, *, is_number: bool, is_held: bool) -> Any:
        """A copy of one like it, since a long report has thousands."""
        if text.link:
            return self._row([[self._line(text)]], [share])[-1]
        if (kind := (text.style, share, is_number, is_held)) not in self._cells:
            line = self._line(text, is_number=is_number, is_held=is_held)
            self._cells[kind] = self._row([[line]], [share])[-1]
        cell = copy(self._cells[kind])
        cell[-1][-1][-1].text = text.words
        return cell

    def _grid(self, grid: Grid) -> None:
        is_whole = self.is_long and len(grid.rows) < 10
        rows = []
        if grid.header:
            names = enumerate(Text(name, "strong") for name in grid.header)
            header = (
                [self._line(text, is_number=i in grid.numeric, is_held=self.is_long)] for i, text in names
            )
            rows.append(self._row(header, grid.shares, "tblHeader", is_shaded=True))
        for line in grid.rows:
            is_held = is_whole and line is not grid.rows[-1]
            rows.append(row := self._row((), ()))
            for i, (text, share) in enumerate(zip(line, grid.shares, strict=True)):
                row.append(self._cell(text, share, is_number=i in grid.numeric, is_held=is_held))
        self._table(grid.shares, rows, is_ruled=True)

    def _pictures(self, pictures: Pictures) -> None:
        captions, images = [[_element("p")], [_element("p")]], [[_element("p")], [_element("p")]]
        for i, picture in enumerate(pictures.items):
            captions[i] = [
                self._line(text, is_held=self.is_long) for text in (picture.title, Text("", "small"))
            ]
            legend = Paragraph(captions[i][1], self.file)
            for symbol, colour, label in picture.legend:
                legend.add_run(symbol).font.color.rgb = _colour(colour)
                legend.add_run(f"\N{NO-BREAK SPACE}{label}   ")
            below = Paragraph(images[i][0], self.file)
            below.paragraph_format.line_spacing, below.paragraph_format.keep_with_next = (
                1,
                self.is_long or None,
            )
            self._bookmarks += 1
            relation, image = self.file.part.get_or_add_image(io.BytesIO(picture.png))
            size = image.scaled_dimensions(Pt(self.width / 2 - 2 * paper.PAD[0]))
            inline = CT_Inline.new_pic_inline(self._bookmarks, relation, image.filename, *size)
            inline.docPr.set("descr", picture.description)
            inline.attrib.update({"distL": "0", "distR": "0"})  # or LibreOffice crops it
            below.add_run()._r.add_drawing(inline)
        self._table((0.5, 0.5), [self._row(cells, (0.5, 0.5)) for cells in (captions, images)])
