"""The record in Postgres, and the Celery workflow that builds it."""
