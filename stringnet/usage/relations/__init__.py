"""Grammatical relations between words: how a tree yields them, and what they say of a word's phrases and grammar."""
