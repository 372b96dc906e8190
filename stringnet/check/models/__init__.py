"""What the checker learns from a corpus in its build."""
