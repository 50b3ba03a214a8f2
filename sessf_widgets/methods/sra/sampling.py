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
from sessf_widgets.methods.compiled import THREADS, threads
from sessf_widgets.methods.sra.model import Draws
from sessf_widgets.methods.sra.settings import FEWEST_RETAINED, SraSettings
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

    @property
    def is_ample(self) -> bool:
        return self.kept.size >= max(FEW_RETAINED, KNIFE_EDGE * self.drawn)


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


def sample(prior: Prior, rule: Rule, settings: SraSettings) -> Sample:
    """Stop at the very draw that makes up `retain`, so that the result is the same on any number of cores."""
    found: list[_Chunk] = []
    wanted, drawn = settings.retain, settings.draws
    with closing(_chunks(prior, rule, settings.draws, settings.seed, 3 + bool(settings.final_cv))) as chunks:
        for chunk in chunks:
            if chunk.kept.size or not found:
                found.append(chunk._replace(kept=chunk.kept.where(slice(wanted))))
            if chunk.kept.size >= wanted:
                drawn = int(chunk.numbers[wanted - 1]) + 1
                break
            wanted -= chunk.kept.size
    kept = Draws(*map(np.concatenate, zip(*(chunk.kept for chunk in found), strict=True)))
    return Sample(kept, found[0].rejected, drawn)


def check(found: Sample, settings: SraSettings, remedy: str) -> list[str]:
    """Refuse a sample too small to say anything, and warn of one that says little."""
    kept = found.kept.size
    count = f"Only {kept:,} of {found.drawn:,} draws were kept"
    if kept < FEWEST_RETAINED:
        raise InputError(f"{count}: too few for an estimate. {remedy}", setting="tolerance")
    if kept < KNIFE_EDGE * found.drawn:
        return [f"{count}: the model can barely reach this final status, so distrust the answer. {remedy}"]
    if kept < settings.retain:
        return [
            f"{count}, so the estimates are {'rough' if kept < FEW_RETAINED else 'less precise'}. {remedy}"
        ]
    return [f"{count}, so the intervals are rough. Raise `retain`."] * (kept < FEW_RETAINED)
