#!/usr/bin/env python
"""StringNet's commands and Django's own."""

import sys
from importlib.util import find_spec

from stringnet.cli.main import manage

if __name__ == "__main__":
    if not (find_spec("django") and find_spec("celery")):
        sys.exit("This Python lacks the requirements. Run `./run --help` once, then `.venv/bin/python manage.py`.")
    manage()
