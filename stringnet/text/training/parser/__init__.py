"""Trains the English parser: `python -m stringnet.text.training.parser`."""
