"""What runs StringNet: settings, the embedded PostgreSQL, Celery workers and the web server."""
