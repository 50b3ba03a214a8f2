"""Views of the functions that a user declares."""
