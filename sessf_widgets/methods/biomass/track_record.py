"""How each method has done on fully assessed stocks.

They are from the RAM Legacy database. `python -m benchmarks.assessed --write` makes the figures.
"""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from sessf_widgets.methods.common.result import Output

PATH = Path(__file__).with_name("track_records.json")
NAIVE = "naive"
CALIBRATED_LEVEL = 0.9
RECORD = Output(
    "Track record", "various", "How often the method answered for fully assessed stocks, and how well."
)


@dataclass(frozen=True)
class Score:
    """One quantity's estimates, against the assessments' values."""

    stocks: int
    error: float
    """The median of |estimate ÷ assessed − 1|."""
    held: float | None = None
    """How often the method's own interval held the assessed value."""
    calibration: float | None = None
    """The factor on each side of an estimate that makes a calibrated interval."""
    calibrated_held: float | None = None
    """How often that held, with the factor learnt from the other stocks."""


@dataclass(frozen=True)
class TrackRecord:
    title: str
    stocks: int
    answered: float
    """The share that were neither refused nor unusable. Only those are scored."""
    level: float | None
    """That of the method's own interval."""
    msy: Score
    b_over_bmsy: Score | None


@cache
def track_record(name: str) -> TrackRecord:
    """A method's stored scores on the assessed stocks."""
    stored = json.loads(PATH.read_text(encoding="utf-8"))[name]
    return TrackRecord(
        **stored | {key: stored[key] and Score(**stored[key]) for key in ("msy", "b_over_bmsy")}
    )
