"""Reading tables and stock files, and the bundled stocks."""
