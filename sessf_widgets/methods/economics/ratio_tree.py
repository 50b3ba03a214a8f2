"""The regression trees of §6.3.1, from cost share to B_MEY/B_MSY and E_MEY/E_MSY.

The effort ratio is 2 less the biomass ratio in every fishery, so the two trees split alike and one serves.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from sessf_widgets.methods.economics.bioeconomic import biomass_ratio
from sessf_widgets.methods.economics.fisheries import Fisheries
from sessf_widgets.stocks.annual import Floats

COST_SHARE, DISCOUNT_OVER_GROWTH = range(2)
SPREAD = 0.9
SMALLEST_LEAF = 10

Splits = tuple[int, float, Any, Any] | None
"""A feature, a threshold, and the splits below it and from it up. None is a leaf."""


def _at(threshold: float, below: Splits = None, above: Splits = None) -> Splits:
    return COST_SHARE, threshold, below, above


REPORTED = _at(0.55, _at(0.35, None, _at(0.45)), _at(0.75, _at(0.65), _at(0.85)))
"""The report's classes. Our copy lacks its figure, so the splits are in about a refit's order."""


@dataclass(frozen=True)
class Leaf:
    fisheries: int
    ratio: float | None
    """The mean B_MEY/B_MSY, unless too few fisheries fall here."""
    spread: tuple[float, float] | None
    cost_shares: tuple[float, float] | None
    """The least and the most among them."""


@dataclass(frozen=True)
class Split:
    feature: int
    threshold: float
    below: "Split | Leaf"
    above: "Split | Leaf"

    def leaves(self) -> Iterator[Leaf]:
        for side in (self.below, self.above):
            yield from side.leaves() if isinstance(side, Split) else [side]


def leaf_for(node: Split | Leaf, features: tuple[float, float]) -> Leaf:
    """The leaf of the tree into which those features fall."""
    while isinstance(node, Split):
        node = node.below if features[node.feature] < node.threshold else node.above
    return node


def grow(fisheries: Fisheries, discount_rate: float, leaves: int | None) -> Split | Leaf:
    """The report's tree with these fisheries' values, or one refitted with so many `leaves`."""
    features = np.column_stack([fisheries.cost_share, discount_rate / fisheries.parameters["r"]])
    ratios = biomass_ratio(*features.T)

    def node(splits: Splits, rows: np.ndarray) -> Split | Leaf:
        if splits is None:
            return _leaf(ratios[rows], fisheries.cost_share[rows])
        feature, threshold, below, above = splits
        is_below = features[rows, feature] < threshold
        return Split(feature, threshold, node(below, rows[is_below]), node(above, rows[~is_below]))

    return node(_refitted(features, ratios, leaves) if leaves else REPORTED, np.arange(len(ratios)))


def _leaf(ratios: Floats, cost_shares: Floats) -> Leaf:
    if len(ratios) < SMALLEST_LEAF:
        return Leaf(len(ratios), None, None, None)
    ordered, tail = np.sort(ratios), int((1 - SPREAD) / 2 * len(ratios))
    spread = float(ordered[tail]), float(ordered[-1 - tail])
    return Leaf(len(ratios), float(ratios.mean()), spread, (float(cost_shares[0]), float(cost_shares[-1])))


def _refitted(features: Floats, ratios: Floats, leaves: int) -> Splits:
    from sklearn.tree import DecisionTreeRegressor  # which takes a second to import

    regressor = DecisionTreeRegressor(
        max_leaf_nodes=leaves, min_samples_leaf=2 * SMALLEST_LEAF, random_state=0
    )
    tree = regressor.fit(features, ratios).tree_

    def splits(node: int) -> Splits:
        if tree.children_left[node] < 0:
            return None
        sides = splits(tree.children_left[node]), splits(tree.children_right[node])
        return int(tree.feature[node]), float(tree.threshold[node]), *sides

    return splits(0)
