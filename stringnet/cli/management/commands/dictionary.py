import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from navigator.accounts import users
from navigator.dictionaries import actions
from navigator.dictionaries.models import Dictionary
from stringnet.cli import base
from stringnet.errors import UserError
from stringnet.text.readers import files
from stringnet.text.readers.fields import one_line
from stringnet.text.readers.report import UnreadableError


class Command(base.Command):
    help = "Add, list and remove the bilingual word lists with which you search in your first language."

    def add_arguments(self, parser: ArgumentParser) -> None:
        action = self.add_actions(parser)
        add = action("add", "read a word list; it replaces one of the same name")
        add.add_argument("file", type=Path, metavar="FILE", help="TSV, CSV or CC-CEDICT, also compressed")
        add.add_argument("--name", default="", help="default: the file's, without its ending")
        add.add_argument("--encoding", metavar="E", help="default: detected")
        action("list", "list the dictionaries")
        remove = action("remove", "remove a dictionary")
        remove.add_argument("name", metavar="NAME")
        for one in (add, remove):
            one.add_argument("--user", metavar="NAME", help="the account that it serves; default: everyone")

    def handle(self, *args: Any, **options: Any) -> None:
        owner = users.find(options["user"]) if options.get("user") is not None else None
        if options["action"] == "add":
            files.check_exists(path := options["file"])
            try:
                file = files.open_file(path)
            except UnreadableError as error:
                raise UserError(f"{one_line(str(path))} {error}.") from None
            with file:
                said = actions.add(owner, file, path.name, options["name"], options["encoding"])
        else:
            said = [actions.remove(owner, options["name"])] if options["action"] == "remove" else self._list()
        for line in said:
            print(line, file=sys.stderr)

    def _list(self) -> list[str]:
        found = Dictionary.objects.select_related("owner")
        if not found:
            return ["There are no dictionaries yet. Add one with `stringnet dictionary add FILE`."]
        width = max(len("name"), *(len(one.name) for one in found))
        self.stdout.write(f"{'name':<{width}}    words  serves")
        for one in found:
            self.stdout.write(f"{one.name:<{width}}  {one.words:>7,}  {one.owner or 'everyone'}")
        return []
