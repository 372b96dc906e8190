"""Saved patterns, with notes and chosen examples."""
