"""Dependency trees and noun phrases: their stored form, those of the input, and the English parser."""
