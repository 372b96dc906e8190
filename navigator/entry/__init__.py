"""A word's entry."""
