"""All of StringNet's data in one file, which any PostgreSQL can take back."""
