"""The sources of candidate edits, one for each published system."""
