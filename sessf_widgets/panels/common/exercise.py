"""An exercise of the workshop, which checks its answer."""

import math
import tomllib
from html import escape
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from sessf_widgets.errors import InputError, suggest
from sessf_widgets.panels.common.attributes import ShortDir
from sessf_widgets.views.common.pages import NOTEBOOKS

FILE = "exercises.toml"
_TEXT = "line-height:1.5;margin:4px 0;font-size:15px"
_BOX = {"border_left": "4px solid #0072b2", "padding": "4px 12px", "margin": "8px 0", "max_width": "760px"}


def _exercises() -> dict[str, Any]:
    """A facilitator's own copy, beside the lesson or its solution, comes before ours."""
    places = (Path(), Path(".."), NOTEBOOKS / "workshop")
    path = next(place / FILE for place in places if (place / FILE).is_file())
    try:
        return tomllib.loads(path.read_text(encoding="utf-8"))
    except ValueError as error:
        raise InputError(f"{FILE} is not valid TOML: {error}. Correct it.") from None


class Exercise(ShortDir, widgets.VBox):
    """A question of the workshop, with a box that checks the answer and a button for the working.

    Parameters
    ----------
    name : str
        Its table in the workshop's exercises.toml.

    Examples
    --------
    >>> sessf.Exercise("published-rbc").check(137.8)
    True
    """

    def __init__(self, name: str) -> None:
        if name not in (known := _exercises()):
            raise InputError(f"There is no exercise '{name}'. {suggest(name, known)}")
        self._own = own = known[name]
        if "choices" in own:
            self._input = widgets.Dropdown(options=["", *own["choices"]], description="Answer")
        else:
            self._input = widgets.Text(
                description="Answer", placeholder=own.get("unit", ""), continuous_update=False
            )
        self._input.observe(lambda change: self._judge(change.new), "value")
        self._verdict, shown = widgets.HTML(), widgets.Button(description="Show the working")
        shown.on_click(lambda _: self._say(own["working"]))
        question = widgets.HTML(f'<p style="{_TEXT}"><b>Exercise.</b> {escape(own["question"])}</p>')
        super().__init__((question, widgets.HBox([self._input, shown]), self._verdict), layout=_BOX)

    def __repr__(self) -> str:
        return f"Exercise. {self._own['question']}"

    def check(self, answer: object) -> bool:
        """Whether an answer is right. The exercise shows that too, with a hint if it is not."""
        return self._judge(answer)

    def _is_right(self, answer: object) -> bool:
        right = self._own["answer"]
        if isinstance(right, str):
            return str(answer).strip().casefold() == right.casefold()
        try:
            number = float(str(answer).replace(",", "").strip().removesuffix("t").removesuffix("%"))
        except ValueError:
            return False
        return math.isclose(number, right, abs_tol=self._own.get("within", 0.005 * abs(right)))

    def _judge(self, answer: object) -> bool:
        is_right = self._is_right(answer)
        words = f"✓ Right. {self._own['working']}" if is_right else f"Not yet. {self._own['hint']}"
        self._say(words if answer not in ("", None) else "")
        return is_right

    def _say(self, words: str) -> None:
        self._verdict.value = f'<p role="status" style="{_TEXT}">{escape(words)}</p>'
