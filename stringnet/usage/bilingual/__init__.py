"""GRASP's first-language search (Huang et al. 2011): a dictionary proposes English words, and the corpus chooses."""
