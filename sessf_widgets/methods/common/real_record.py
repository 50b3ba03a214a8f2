"""How each method has done on assessed stocks with their real indices.

`python -m benchmarks.real_indices --write` makes the figures.
"""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

PATH = Path(__file__).with_name("real_records.json")
GUESS = "guess: recent catch"
"""No function can have such a name, so a user's rule never inherits a guess's record."""


@dataclass(frozen=True)
class RealRecord:
    """Each score is of the stocks that it answered, in their last year. It is None if there is none."""

    title: str
    stocks: int
    answered: float
    """The share that were neither refused nor unusable."""
    scored: int
    """How many of its answers have an assessed MSY and status to score them against."""
    too_high: float | None
    """How often its catch was over twice the assessment's sustainable one, which is MSY × B/B_MSY."""
    typical: float | None
    """The median of its catch over that one. A long-term yield is set against MSY itself."""
    rank_correlation: float | None
    """Of its status with the assessed B/B_MSY."""
    bias: float | None
    """The median of its B/B_MSY over the assessed one, less 1."""
    status_held: float | None
    msy_held: float | None
    """How often its intervals held the assessed values."""


@cache
def real_record(name: str) -> RealRecord | None:
    found = json.loads(PATH.read_text(encoding="utf-8")).get(name)
    return RealRecord(**found) if found else None
