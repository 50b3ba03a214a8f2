"""A document that can be written in either of its forms."""

from sessf_widgets.views.advice.sheet.document import Layout
from sessf_widgets.views.advice.sheet.web import page


class Document(Layout):
    def html(self) -> str:
        """One file, which needs no other."""
        return page(self)

    def docx(self, template: bytes | None = None) -> bytes:
        """A Word file of ordinary paragraphs, tables and pictures, in the styles of any Word template."""
        from sessf_widgets.views.advice.sheet.word import word_file  # python-docx is slow to import

        return word_file(self, template)
