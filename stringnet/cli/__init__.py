"""The command line: a Django app that holds every command."""
