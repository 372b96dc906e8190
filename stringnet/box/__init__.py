"""The search box: from whatever people type to the word, phrase, choice, sentence or query that they mean."""
