"""A word's entry: what a learner's dictionary would print of it, found in the corpus."""
