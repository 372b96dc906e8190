"""Uploading, building and looking after corpora. Everything here needs a login."""
