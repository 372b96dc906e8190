"""Training and measuring the checker."""
