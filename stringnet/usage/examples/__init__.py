"""The choice of examples for a page."""

from stringnet.usage.examples.illustrator import Illustrator

__all__ = ["Illustrator"]
