"""A species by age, and the reference points and Tier 1 rule that follow: Wayte (2009) §6 and §7."""
