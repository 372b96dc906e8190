"""Checks a text against a corpus. Sources propose edits, and one ranker judges them all."""
