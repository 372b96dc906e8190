import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from stringnet.cli import base
from stringnet.site import services
from stringnet.store.backup import archive, contents
from stringnet.store.backup.saving import save


class Command(base.Command):
    help = "Save all corpora and accounts to one file. The site and its builds can go on meanwhile."
    needs_database = False  # it is started below, once the file's name has proved good

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path, help="a new file, or a backup to replace")

    def handle(self, *args: Any, **options: Any) -> str:
        path = options["file"]
        archive.check_target(path)
        with services.database():
            saved = save(path)
            if foreign := contents.foreign_tables():
                print(f"Left out, as they are not StringNet's tables: {contents.listing(foreign)}.", file=sys.stderr)
        return f"Saved {saved} to {path} ({path.stat().st_size / 1e6:,.1f} MB)."
