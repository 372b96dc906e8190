"""The REST API: thin views over the same functions that the pages call."""
