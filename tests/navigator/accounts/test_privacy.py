"""Every route, with every method: to others, a private corpus is just like one that was never made.

Routes come from the URL resolver, so a new one is walked without being named here. Each request is rolled back.
"""

import contextlib
import copy
import re
from typing import NamedTuple

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.test import Client
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from django.urls import URLResolver, get_resolver
from people import new_user, with_session, with_token
from published import command, phrases, publish, repeated

from navigator.accounts import users
from navigator.lists import actions as lists
from navigator.lists.models import Item, PatternList
from navigator.subcorpora.saved import save as save_subcorpus
from stringnet.net.options import Options
from stringnet.store.jobs import lifecycle
from stringnet.store.models import Corpus, Job, Upload
from stringnet.store.reading import open_corpus

NAME = "Keeper.diary"
WORDS = ("quokka", "snorkel")
METHODS = ("GET", "HEAD", "OPTIONS", "POST", "PUT", "PATCH", "DELETE")
USUAL_METHODS = ("GET", "POST", "PATCH", "DELETE")
QUERY = {"q": "the [noun]", "key": "the [noun]", "slot": 1, "position": 8}
QUERY |= {"against": "the [verb]", "cues": "the"}
# What differs between two replies by chance: CSRF and API tokens, and the numbers of rows that a request makes.
CHANCE = re.compile(rb"\b[A-Za-z0-9]{64}\b|sn_\w+|(?<=/tokens/)\d+")


class Reply(NamedTuple):
    status: int
    headers: dict
    body: bytes


@contextlib.contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


@pytest.fixture(scope="module")
def owner(workers):
    """Owns a private corpus, a build of it that is done, and one that is a draft."""
    phrases()  # so that there are pages with lists of corpora
    user = users.add(NAME.partition(".")[0])
    text = repeated((6, "The:at0 quokka:nn1 snorkels:vvz:snorkel .:pun"), (6, "The:at0 snorkel:nn1 fits:vvz:fit .:pun"))
    publish(NAME, [text], "--private", "--keep-duplicates", max_length=3, min_frequency=2)
    draft = lifecycle.draft(NAME, Options(), kind=Job.Kind.ADD, public=False)
    draft.save()
    Upload.objects.create(job=draft, name="quokka.txt", size=18).parts.create(data=b"A quokka snorkels.")
    for model in (Corpus, Job):
        model.objects.filter(name=NAME).update(owner=user)
    with open_corpus(NAME, user=user) as corpus:
        lists.save_item(
            saved := lists.new_list(user, "Animals"), corpus, lists.selected(corpus, "the quokka", {}), "", None
        )
        save_subcorpus(corpus, "fiction", corpus.subcorpus({"genre": ["fiction"]}))
    lists.change_list(saved, shared=True)
    yield user
    command("user", "remove", user.username, "--delete-corpora")


def routes(patterns, prefix=""):
    for pattern in patterns:
        route = prefix + str(pattern.pattern)
        yield from routes(pattern.url_patterns, route) if isinstance(pattern, URLResolver) else [route]


@pytest.fixture(scope="module")
def addresses(owner):
    """A route with a new kind of parameter fails here, until it is given values."""
    values = {
        "<str:name>": [NAME],
        "<slug:format>": ["vrt"],
        "<int:number>": Job.objects.filter(name=NAME).values_list("pk", flat=True),
        "<str:subcorpus>": ["fiction"],
        "<str:username>": [owner.username],
        "<str:secret>": PatternList.objects.filter(owner=owner).values_list("secret", flat=True),
        "<int:list_id>": PatternList.objects.filter(owner=owner).values_list("pk", flat=True),
        "<int:item_id>": Item.objects.filter(list__owner=owner).values_list("pk", flat=True),
    }
    found = [f"/{route}" for route in routes(get_resolver().url_patterns)]
    for slot, choices in values.items():
        found = [path.replace(slot, str(choice)) for path in found for choice in choices]
    assert [path for path in found if not re.fullmatch(r"[\w./-]+", path)] == []
    # Pages and messages that list the corpora.
    found += ["/corpora/phrases/", "/corpora/phrases/about/", "/corpora/missing/", "/api/v1/corpora/missing/"]
    return list(dict.fromkeys(found))


def ask(client, method, path, **query):
    form = {"vertical": 0.5, "horizontal": 0.5, "public": "true", "confirm": NAME, "text": "The end."}
    if method == "POST":
        form["files"] = SimpleUploadedFile("more.txt", b"Some more text.")
    body = b"" if method in METHODS[:3] else encode_multipart(BOUNDARY, form)
    query |= {"relation": "children"} if path.endswith("/links/") else {}
    cookies = copy.deepcopy(client.cookies)
    with undone():
        reply = client.generic(method, path, body, MULTIPART_CONTENT, query_params=QUERY | query)
    client.cookies = cookies  # one of the routes signs out
    return Reply(reply.status_code, {**reply.headers, "Expires": ""}, CHANCE.sub(b"", reply.getvalue()))


def walk(client, addresses, methods):
    replies = {(method, path): ask(client, method, path) for path in addresses for method in methods}
    lists = [path for path in addresses if "/corpora/" in path and b'"results"' in replies["GET", path].body]
    replies |= {("CSV", path): ask(client, "GET", path, format="csv") for path in lists}
    assert [request for request, reply in replies.items() if reply.status >= 500] == []
    return replies


def holds(reply, *texts):
    return any(text.lower().encode() in (reply.body + str(reply.headers).encode()).lower() for text in texts)


@pytest.mark.parametrize(
    ("visitor", "methods"),
    [(lambda _: Client(), USUAL_METHODS), (with_session, METHODS), (with_token, USUAL_METHODS)],
    ids=["anonymous", "session", "token"],
)
def test_others_cannot_tell_a_private_corpus_from_a_missing_one(addresses, visitor, methods):
    client = visitor(new_user())
    present = walk(client, addresses, methods)
    with undone():
        for model in (Corpus, Job):
            model.objects.filter(name=NAME).delete()
        missing = walk(client, addresses, methods)
    for (method, path), reply in present.items():
        assert reply == missing[method, path], (method, path)
        assert not holds(reply, *WORDS), (method, path)
        assert NAME in path or not holds(reply, NAME), (method, path)


@pytest.mark.parametrize(("visitor", "within"), [(with_session, "/"), (with_token, "/api/")], ids=["session", "token"])
def test_the_owner_reaches_all_of_it_and_no_cache_keeps_it(owner, addresses, visitor, within):
    replies = walk(visitor(owner), [path for path in addresses if path.startswith(within)], METHODS)
    for (method, path), reply in replies.items():
        if (NAME in path or "/builds/" in path) and not re.search("/variants/|/wordings/", path):  # these need a row
            assert reply.status not in (401, 403, 404), (method, path)
        assert {"private", "no-store"} <= set(reply.headers["Cache-Control"].split(", ")), (method, path)
    # The same requests that showed others nothing do show it.
    for route in ("search", "examples", "fillers"):
        assert all(holds(replies[kind, f"/api/v1/corpora/{NAME}/{route}/"], *WORDS) for kind in ("GET", "CSV"))
    assert all(holds(replies["GET", path], NAME) for path in ("/api/v1/corpora/", "/api/v1/corpora/missing/"))


def test_an_administrator_sees_it_marked_as_private(owner):
    client = with_session(new_user(administrator=True))
    assert client.get(f"/api/v1/corpora/{NAME}/").json()["public"] is False
    for path in (f"/corpora/{NAME}/help/", "/corpora/phrases/"):
        assert b'class="private"' in client.get(path).content


def test_a_private_corpus_without_an_owner_is_nobodys(owner):
    with undone():
        Corpus.objects.filter(name=NAME).update(owner=None)
        for client in (Client(), with_session(owner)):
            assert client.get(f"/api/v1/corpora/{NAME}/").status_code == 404
