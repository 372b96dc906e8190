"""Corpora built by the real commands and workers, and ways to read them back. All need the `workers` fixture."""

import io
import json
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from corpora import ESCAPED, random_corpus, to_vertical, tokens
from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.test import Client
from oracle import Oracle

from stringnet.corpus.parses import find_arcs
from stringnet.corpus.vocabulary import Encoder
from stringnet.text.demo.speeches import documents as state_of_the_union
from stringnet.text.tagsets.claws5 import claws5_token

RELATIONS = ("parents", "children", "expansions", "contractions")
SCRIPT = "<script>alert(1)</script>"
TEMPLATE = "{{ 7|add:42 }}"


def command(*arguments):
    """A command's output. It runs in this process, which saves starting Python; mistakes are raised."""
    out = io.StringIO()
    call_command(*map(str, arguments), stdout=out)
    return out.getvalue()


def write(name, text):
    path = Path(settings.STRINGNET_HOME, "test input", name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def flags(options):
    return [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]


def by_key(lines):
    records = [json.loads(line) for line in lines.split("\n") if line]
    assert len({record["key"] for record in records}) == len(records)
    return {record["key"]: record for record in records}


def export(name):
    return by_key(command("export", name))


def sql(statement, *parameters):
    with connection.cursor() as cursor:
        cursor.execute(statement, parameters or None)
        return [dict(zip([column.name for column in cursor.description], row, strict=True)) for row in cursor]


def request(path, /, **parameters):
    return Client().get(path, parameters)


@dataclass
class Published:
    name: str
    documents: list
    options: dict

    @cached_property
    def oracle(self):
        return Oracle(self.documents, **self.options)

    @cached_property
    def net(self):
        return export(self.name)

    @cached_property
    def whole_net(self):
        return by_key(command("export", self.name, "--phrasal"))

    def reply(self, route, /, **parameters):
        return request(f"/api/v1/corpora/{self.name}/{route}/".replace("//", "/"), **parameters)

    def get(self, route, /, **parameters):
        reply = self.reply(route, **parameters)
        assert reply.status_code == 200, (route, parameters, reply.content)
        return reply.json()

    def rows(self, route, /, **parameters):
        """A whole list."""
        found = self.get(route, limit=10_000, **parameters)
        assert (found["count"], found["next"], found["cut"]) == (len(found["results"]), None, False)
        return found["results"]

    def keys(self, q, **parameters):
        return {row["key"] for row in self.rows("search", q=q, fold=0, **parameters)}

    def page(self, page, /, **parameters):
        return request(f"/corpora/{self.name}/{page}/".replace("//", "/"), **parameters)


def publish(name, documents, *more, **options):
    command("build", name, write(f"{name}.vrt", to_vertical(documents)), *flags(options), *more)
    return Published(name, documents, options)


def parsed(documents):
    """With the trees and noun phrases that a build gives them."""
    encoder = Encoder()
    encoder.add(documents)
    arcs = iter(find_arcs(encoder.types, encoder.stream)[encoder.stream > 1].tolist())
    return [[[token._replace(arc=next(arcs)) for token in sentence] for sentence in one] for one in documents]


def repeated(*counted):
    """A document from pairs of a count and a sentence in the notation of `tokens`."""
    return [tokens(sentence) for count, sentence in counted for _ in range(count)]


def spread(items, most):
    """An even sample, the same on every run."""
    items = sorted(items)
    assert items
    return items[:: -(-len(items) // most)]


@cache
def seeded():
    return publish("seeded", random_corpus(3, longest=5), min_frequency=4, max_length=4, function_floor=8000)


@cache
def tagged_speech():
    """The start of four speeches as `tag` writes them."""
    speeches = [document.text for document in state_of_the_union()][-80::20]
    return [command("tag", write("speech.txt", speech[: speech.index("\n", 4000)])) for speech in speeches]


def read_tagged(output):
    sentences = [sentence.split("\n") for sentence in output.strip("\n").split("\n\n")]
    return [[claws5_token(*line.split("\t")) for line in lines] for lines in sentences]


@cache
def speeches():
    options = {"min_frequency": 4, "max_length": 4}
    paths = [write(f"speeches/{number}.vrt", output) for number, output in enumerate(tagged_speech())]
    command("build", "speeches", paths[0].parent, *flags(options))
    return Published("speeches", list(map(read_tagged, tagged_speech())), options)


@cache
def addresses():
    """Enough real English for the checker."""
    texts = [document.text for document in state_of_the_union()][-24:]
    paths = [write(f"addresses/{number}.txt", text) for number, text in enumerate(texts)]
    command("build", "addresses", paths[0].parent, "--max-length=5")
    return Published("addresses", [], {})


@cache
def phrases(name="phrases"):
    """Idioms, and words that need escapes. The third document has no genre, and markup wherever text can be."""
    idioms = repeated(
        (3, "She:pnp kept:vvd:keep an:at0:a eye:nn1 on:prp the:at0 dog:nn1 .:pun"),
        (3, "Parents:nn2:parent keep:vvb an:at0:a eye:nn1 on:prp them:pnp .:pun"),
        (2, "He:pnp keeps:vvz:keep a:at0 close:aj0 eye:nn1 on:prp prices:nn2:price .:pun"),
        (2, "Keep:vvb a:at0 sharp:aj0 eye:nn1 on:prp it:pnp .:pun"),
        (2, "I:pnp had:vhd:have an:at0:a eye:nn1 for:prp colour:nn1 .:pun"),
        (2, "Her:dps eyes:nn2:eye were:vbd:be open:aj0 .:pun"),
        (2, "They:pnp eye:vvb the:at0 cake:nn1 .:pun"),
        (2, "Keep:vvb your:dps eyes:nn2:eye open:aj0 .:pun"),
        (2, "The:at0 keeper:nn1 's:pos café:nn1 closed:vvd:close .:pun"),
    )
    odd = [*ESCAPED, *tokens(f"{SCRIPT}:nn1 {{{{~7|add~}}}}:nn1 =SUM(A1):nn1 +1:crd -1:crd @home:nn1 a/noun:nn1 _:nn1")]
    odd += tokens("Donaudampfschifffahrtsgesellschaftskapitänswitwenrente:nn1 50%:nn0 a&b:np0 #1:crd")
    awkward = [[word, *tokens(f"{verb}:vvz .:pun")] for word in odd for verb in ["fits", "goes"] * 3]
    documents = [idioms, idioms + awkward, [*idioms, [claws5_token(TEMPLATE, "nn1", TEMPLATE), *idioms[0]]]]
    text = to_vertical(documents).replace('genre="fiction"', 'genre="fiction/crime" title="=1+1, “naïve”"')
    text = text.replace('genre="speech"', f'title="{SCRIPT} {TEMPLATE}" note="{SCRIPT}"')
    options = {"min_frequency": 3, "max_length": 5}
    command("build", name, write("phrases.vrt", text), *flags(options), "--keep-duplicates")
    return Published(name, documents, options)


def assert_equals_oracle(net, expected):
    assert net.keys() == expected.keys()
    for key, entry in expected.items():
        record = net[key]
        assert (record["frequency"], record["documents"]) == (entry.frequency, entry.documents), key
        assert abs(record["mi"] - entry.mi) < 1e-3, key
        assert record["vertical_share"] == float(entry.vertical), key
        assert record["horizontal_share"] == float(entry.horizontal), key
        for relation in RELATIONS:
            assert record[relation] == sorted(getattr(entry, relation)), (key, relation)


def leftovers():
    """The tables and cache folders that belong to no published corpus."""
    owners = sql(
        "SELECT n.id AS net, t.id AS text, n.uuid AS net_uuid, t.uuid AS text_uuid "
        "FROM store_corpus c JOIN store_net n ON n.id = c.net_id JOIN store_text t ON t.id = n.text_id"
    )
    kinds = {
        "net": ("anchors", "patterns", "links", "net_caches"),
        "text": ("grams", "types", "tokens", "collocations", "text_caches"),
    }
    wanted = {f"store_{kind}_{row[owner]}" for row in owners for owner in kinds for kind in kinds[owner]}
    tables = {row["tablename"] for row in sql(r"SELECT tablename FROM pg_tables WHERE tablename ~ '^store_.*_\d+$'")}
    uuids = ("shared", *(row[f"{owner}_uuid"].hex for row in owners for owner in kinds))
    folders = {path.name for path in settings.CACHE_DIR.glob("stringnet-*") if not path.name.endswith(uuids)}
    return (tables - wanted) | folders
