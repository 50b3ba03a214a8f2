"""A result as a headline, charts and tables: plain data, and its static renderings. No widgets."""
