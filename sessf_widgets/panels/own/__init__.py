"""Panels for the functions that a user declares."""
