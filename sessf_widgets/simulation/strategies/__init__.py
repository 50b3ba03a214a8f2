"""Harvest strategies, each built from the functions that give real advice."""
