"""StringNet: a navigable net of hybrid n-grams for any corpus.

The commands, the HTTP API and the SQL views are the public interface. Every Python module is internal.
"""

__version__ = "0.1.0"
