"""The operating model: the simulated truth that a strategy is tested on. Wayte (2009) §11."""
