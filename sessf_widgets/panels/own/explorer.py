"""The panel of a user's own rule or page."""

from functools import lru_cache
from typing import Any

from sessf_widgets import catalogue
from sessf_widgets.panels.common.panel import Panel


class OwnExplorer(Panel):
    @classmethod
    @lru_cache(maxsize=64)
    def of(cls, method: catalogue.Method) -> type[Panel]:
        """Its function's keywords sit beside the charts, and any steps to a TAC fold away."""
        specs = method.settings_model.specs().values()
        folds = {spec.group: "RBC to TAC" for spec in specs if spec.name not in method.main}
        members: dict[str, Any] = {
            "_method": method,
            "_folds": folds,
            "__doc__": method.summary,
        }
        return type(method.title.title().replace(" ", ""), (cls,), members | {"__module__": __name__})
