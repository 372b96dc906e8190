"""Trains the shipped pipeline: `python -m stringnet.text.training --help`."""
