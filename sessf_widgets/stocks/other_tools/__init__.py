"""The input files of other assessment tools, each turned into a plain yearly table."""
