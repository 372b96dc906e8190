"""The order of search results, and which of them share a row."""
