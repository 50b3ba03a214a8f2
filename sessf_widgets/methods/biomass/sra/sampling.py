"""Drawing from a prior until enough draws are kept, a chunk at a time and on every core.

The nth draw has the same random numbers whatever the settings, so an answer follows a slider without
jitter. They come from a Kronecker sequence with a seeded shift, which covers the prior more evenly than
independent numbers do. Only the draws that are kept outlive their chunk.
"""

from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import Future
from contextlib import closing
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.sra.model import Draws
from sessf_widgets.methods.biomass.sra.settings import FEWEST_RETAINED, SraSettings
from sessf_widgets.methods.common.checks import Check, at_least
from sessf_widgets.methods.common.compiled import THREADS, threads
from sessf_widgets.stocks.annual import Floats

CHUNK = 16_384
SHOWN = 500
"""The rejected draws among this many of the first are held, for a chart."""
FEW_RETAINED, KNIFE_EDGE = 200, 1e-4
_PLASTIC = 1.324717957244746  # its powers spread points over a square as the golden ratio does along a line
_STEPS = np.array([[1 / _PLASTIC], [1 / _PLASTIC**2], [np.sqrt(2) - 1], [np.sqrt(3) - 1]])
_FIRST_CHUNK = _STEPS * np.arange(CHUNK) % 1

Prior = Callable[[Floats], Draws]
"""Draws, from three rows of uniform numbers."""
Rule = Callable[[Draws, Floats], np.ndarray]
"""Which to keep. If the final status is uncertain, a fourth row of those numbers draws it."""


@dataclass(frozen=True, eq=False)
class Sample:
    kept: Draws
    rejected: Draws
    """The first few."""
    drawn: int
    remedy: str
    """What would keep more draws."""

    @property
    def count(self) -> str:
        return f"Only {self.kept.size:,} of {self.drawn:,} draws were kept"

    @property
    def check(self) -> Check:
        if self.kept.size < KNIFE_EDGE * self.drawn:
            finding = f"{self.count}: the model can barely reach this final status."
        else:
            finding = f"{self.count}, so the estimates are rough."
        least = max(FEW_RETAINED, KNIFE_EDGE * self.drawn)
        return at_least("Draws kept", self.kept.size, least, finding, self.remedy)


class _Chunk(NamedTuple):
    kept: Draws
    numbers: np.ndarray
    """Each kept draw's place in the whole sequence."""
    rejected: Draws


def _chunks(prior: Prior, rule: Rule, most: int, seed: int, rows: int) -> Generator[_Chunk, None, None]:
    shift = np.random.default_rng(seed).random((rows, 1))

    def work(first: int) -> _Chunk:
        uniform = _FIRST_CHUNK[:rows, : most - first] + (shift + _STEPS[:rows] * first) % 1
        uniform -= uniform >= 1
        draws = prior(uniform)
        is_kept = rule(draws, uniform)
        kept, shown = np.flatnonzero(is_kept), np.flatnonzero(~is_kept[: 0 if first else SHOWN])
        return _Chunk(draws.where(kept), first + kept, draws.where(shown))

    yield work(0)  # which is often enough
    pending: deque[Future[_Chunk]] = deque()
    try:
        for first in range(CHUNK, most, CHUNK):
            pending.append(threads().submit(work, first))
            if len(pending) > THREADS:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()


def sample(prior: Prior, rule: Rule, settings: SraSettings, remedy: str) -> Sample:
    """Stop at the very draw that makes up `retain`, so that the result is the same on any number of cores."""
    done: list[_Chunk] = []
    wanted, drawn = settings.retain, settings.draws
    with closing(_chunks(prior, rule, settings.draws, settings.seed, 3 + bool(settings.final_cv))) as chunks:
        for chunk in chunks:
            if chunk.kept.size or not done:
                done.append(chunk._replace(kept=chunk.kept.where(slice(wanted))))
            if chunk.kept.size >= wanted:
                drawn = int(chunk.numbers[wanted - 1]) + 1
                break
            wanted -= chunk.kept.size
    kept = Draws(*map(np.concatenate, zip(*(chunk.kept for chunk in done), strict=True)))
    remedy = "Raise `retain`." if kept.size == settings.retain < FEW_RETAINED else remedy
    result = Sample(kept, done[0].rejected, drawn, remedy)
    if kept.size < FEWEST_RETAINED:
        raise InputError(f"{result.count}: too few for an estimate. {remedy}", setting="tolerance")
    return result


def shortfall(retained: Sample, settings: SraSettings) -> list[str]:
    """A caution for a sample that is large enough to use, but smaller than was asked for."""
    is_short = retained.check.passed and retained.kept.size < settings.retain
    return [f"{retained.count}, so the estimates are less precise. {retained.remedy}"] * is_short
