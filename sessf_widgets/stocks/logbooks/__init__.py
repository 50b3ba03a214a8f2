"""Shot-by-shot logbooks, which are confidential: nothing here keeps or quotes the name of a vessel."""
