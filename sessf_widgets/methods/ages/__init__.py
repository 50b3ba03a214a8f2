"""Catch curves and the Tier 3 rule: Wayte (2009) §7 and §8."""
