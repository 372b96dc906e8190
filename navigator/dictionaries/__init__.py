"""Word lists that users add: translations to search by, and definitions and levels for entries."""
