"""Accounts: signing in, API tokens and one-time links, on Django's own users and sessions."""
