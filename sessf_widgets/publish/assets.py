"""What an app's page loads: our own scripts, and the widget libraries' builds as they were installed."""

import gzip
import sys
from dataclasses import dataclass
from functools import cache, cached_property
from hashlib import sha256
from pathlib import Path
from typing import Any

from jupyter_core.paths import jupyter_path
from tornado import web

from sessf_widgets.errors import InputError
from sessf_widgets.views.common.pages import TEMPLATES

ROUTE = "voila/libraries"
_BUILDS = {
    "ipywidgets": "jupyter-js-widgets/extension.js",
    **{name: f"{name}/index.js" for name in ("bqplot", "bqscales", "anywidget")},
}


@dataclass(frozen=True)
class _Build:
    script: bytes

    @cached_property
    def compressed(self) -> bytes:
        return gzip.compress(self.script, 4)


@cache
def _build(name: str) -> _Build:
    """This environment's own comes first, since it matches the Python half."""
    for folder in (f"{sys.prefix}/share/jupyter", *jupyter_path()):
        if (path := Path(folder, "nbextensions", _BUILDS[name])).is_file():
            return _Build(path.read_bytes())
    raise InputError(f"The browser's half of {name} is not installed. Install sessf-widgets again.")


def page_assets() -> dict[str, Any]:
    def joined(*names: str) -> str:
        return "\n".join((TEMPLATES / name).read_text(encoding="utf-8") for name in names)

    return {
        "style": joined("site.css", "voila/app.css"),
        "script": joined("voila/app.js"),
        "light_script": joined(
            *(f"voila/light/{name}.js" for name in ("libraries", "kernel", "widgets", "connect"))
        ),
        "lab_style": joined("voila/lab/lab.css"),
        "libraries": {
            name: f"{ROUTE}/{name}.js?v={sha256(_build(name).script).hexdigest()[:12]}" for name in _BUILDS
        },
    }


class Library(web.RequestHandler):
    """Its address changes with its contents, so a browser need never ask twice."""

    NAMES = "|".join(_BUILDS)

    def get(self, name: str) -> None:
        self.set_header("Content-Type", "text/javascript; charset=utf-8")
        self.set_header("Cache-Control", "private, max-age=31536000, immutable")
        self.set_header("Vary", "Accept-Encoding")
        if "gzip" in self.request.headers.get("Accept-Encoding", ""):
            self.set_header("Content-Encoding", "gzip")
            self.finish(_build(name).compressed)
        else:
            self.finish(_build(name).script)

    def compute_etag(self) -> None:
        """None, which saves hashing it for each visitor."""
