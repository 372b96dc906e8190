#!/usr/bin/env python
"""StringNet's commands and Django's own."""

from stringnet.cli.main import manage

if __name__ == "__main__":
    manage()
