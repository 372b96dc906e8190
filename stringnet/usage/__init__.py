"""How words and constructions are used: what the word and pattern pages show beside the net. No Django."""
