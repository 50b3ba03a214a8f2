"""Notebooks as apps and as reports: the app server, the batch and their pages."""
