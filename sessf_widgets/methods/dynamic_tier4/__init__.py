"""Dynamic Tier 4, as Sporcic (2023) outlines it and its authors' code (puntae/ratpackR) defines it."""

from sessf_widgets.methods.dynamic_tier4.assessment import DynamicTier4Result, compute
from sessf_widgets.methods.dynamic_tier4.settings import DynamicTier4Settings

__all__ = ["DynamicTier4Result", "DynamicTier4Settings", "compute"]
