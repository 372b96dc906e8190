"""Bilingual word lists, with which a learner searches in her first language."""
