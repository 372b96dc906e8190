"""What the checker knows of English words, whatever the corpus."""
