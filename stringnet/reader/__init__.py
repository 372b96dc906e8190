"""The Reader: the notable patterns of any text, and the documents that share its patterns."""
