"""The technical interaction: one fleet's effort catches every stock in its path.

Arrays are by fleet, stock and run, or by those of them that apply. Today's effort is 1.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sessf_widgets.stocks.annual import Floats

TIED = 1e-9
"""Efforts within this share of each other fill their quotas together."""


class Season(NamedTuple):
    """What the fleets seek in one year, before any stock runs short."""

    effort: Floats
    landed: Floats
    over_quota: Floats
    total_landed: Floats
    """By stock. It is exactly the quota if every fleet fills its share."""


@dataclass(frozen=True, eq=False)
class SharedFleets:
    catches: Floats
    """Tonnes by fleet and stock, at today's effort and biomass. They set catchability and shares of quota."""
    is_target: np.ndarray
    fish_on: float
    max_effort: float

    @cached_property
    def totals(self) -> Floats:
        return np.asarray(sum(self.catches))[:, None]

    @cached_property
    def _caught(self) -> list[np.ndarray]:
        return [np.flatnonzero(row) for row in self.catches]

    @cached_property
    def _targets(self) -> list[np.ndarray]:
        """A fleet with no target fishes for all that it catches."""
        return [
            caught[self.is_target[caught]] if self.is_target[caught].any() else caught
            for caught in self._caught
        ]

    def rates(self, abundance: Floats) -> Floats:
        """Tonnes for a unit of effort, qB. `abundance` is exploitable biomass over today's."""
        return self.catches[..., None] * abundance

    def effort_to_fill(self, quota: Floats, abundance: Floats) -> Floats:
        """By stock. It is the same for every fleet, since each has quota in proportion to its q."""
        return quota / (self.totals * abundance)

    def fish(self, quota: Floats, abundance: Floats) -> Season:
        needed = self.effort_to_fill(quota, abundance)
        first = np.array([needed[stocks].min(axis=0) for stocks in self._caught])
        last = np.array([needed[stocks].max(axis=0) for stocks in self._targets])
        effort = np.minimum(first + self.fish_on * (last - first), self.max_effort)
        beyond = effort[:, None] - needed
        filled = np.divide(effort[:, None], needed, out=np.ones(beyond.shape), where=beyond < 0)
        weighted = self.catches[..., None] * filled
        return Season(
            effort,
            weighted * (quota / self.totals),
            self.rates(abundance) * np.maximum(beyond, 0),
            quota * (sum(weighted) / self.totals),
        )

    def limiting(self, quota: Floats, abundance: Floats) -> np.ndarray:
        """Whether a stock's quota is a fleet's first to fill, while it has some of another's left."""
        needed = self.effort_to_fill(quota, abundance)
        is_limiting = np.zeros((len(self.catches), *needed.shape), dtype=bool)
        for fleet, stocks in enumerate(self._caught):
            first = (own := needed[stocks]).min(axis=0)
            is_first = own <= first * (1 + TIED)
            is_limiting[fleet, stocks] = is_first & ~is_first.all(axis=0) & (first <= self.max_effort)
        return is_limiting
