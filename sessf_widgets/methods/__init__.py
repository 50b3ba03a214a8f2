"""The science: a stock and settings in, a result out. No widgets, plotting or files."""
