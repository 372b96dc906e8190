import shlex
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from navigator.accounts import users
from navigator.dictionaries import actions
from navigator.dictionaries.models import Dictionary
from stringnet.cli import base
from stringnet.errors import UserError
from stringnet.text.readers.containers import files
from stringnet.text.readers.fields import one_line
from stringnet.text.readers.report import UnreadableError
from stringnet.usage.bilingual.kinds import KINDS, TRANSLATIONS


class Command(base.Command):
    help = "Add, list, remove and restore word lists: translations, definitions, or levels such as the CEFR's."

    def add_arguments(self, parser: ArgumentParser) -> None:
        action = self.add_actions(parser)
        add = action("add", "read a word list; it replaces one of the same name")
        add.add_argument("file", type=Path, metavar="FILE", help="TSV, CSV or CC-CEDICT, also compressed")
        add.add_argument("--name", default="", help="default: the file's, without its ending")
        add.add_argument("--encoding", metavar="E", help="default: detected")
        add.add_argument("--kind", choices=KINDS, help="what it gives for each word; default: detected")
        action("list", "list the dictionaries")
        remove = action("remove", "delete a dictionary for good")
        restore = action("restore", "bring back a dictionary that was replaced, or removed on its page")
        for one in (remove, restore):
            one.add_argument("name", metavar="NAME")
        for one in (add, remove, restore):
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
                said, replaced = actions.add(
                    owner, file, path.name, options["name"], options["encoding"], options["kind"]
                )
            if replaced:
                undo = ["stringnet", "dictionary", "restore", replaced.name, *(["--user", str(owner)] if owner else [])]
                said.append(f"To keep both, run: {shlex.join(undo)}")
        elif options["action"] == "remove":
            (found := actions.named(owner, options["name"])).delete()
            said = [f"Removed the dictionary {found.name}."]
        elif options["action"] == "restore":
            said = [actions.restore(actions.named(owner, options["name"], removed=True))]
        else:
            said = self._list()
        for line in said:
            print(line, file=sys.stderr)

    def _list(self) -> list[str]:
        found = Dictionary.objects.select_related("owner")
        if not found:
            return ["There are no dictionaries yet. Add one with `stringnet dictionary add FILE`."]
        width = max(len("name"), *(len(one.name) for one in found))
        self.stdout.write(f"{'name':<{width}}    words  serves")
        for one in found:
            kind = f" ({one.kind})" * (one.kind != TRANSLATIONS)
            self.stdout.write(f"{one.name:<{width}}  {one.words:>7,}  {one.owner or 'everyone'}{kind}")
        return []
