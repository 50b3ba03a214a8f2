"""Economic targets and vessel costs: Zhou et al. (2013) §5.2, §5.3, §6.2 and §6.3."""
