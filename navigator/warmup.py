"""Do at start-up what the first reader would otherwise wait for."""

from contextlib import suppress

from stringnet.errors import UserError
from stringnet.net.examples import wide_line
from stringnet.net.rehearsal import rehearse_queries
from stringnet.reader.reading import read_text
from stringnet.store import cache
from stringnet.store.reading import open_corpus, visible_corpora
from stringnet.usage.rehearsal import rehearse_usage

_WARM_CHECKERS = 2


def warm_up_without_corpus() -> None:
    """What can be done while the first corpus is being built."""
    from stringnet.check.rehearsal import rehearse_checker  # which imports spaCy

    cache.wordnet_graph()
    rehearse_checker()


def warm_up() -> None:
    for record in visible_corpora():
        try:
            with open_corpus(record.name) as corpus:
                for typed in list(record.net.showcase["searches"].values())[:1] or record.net.showcase["words"][:1]:
                    rehearse_queries(corpus.net, typed)
                corpus.kept.load()
                prose = "".join(wide_line(corpus.net.index, int(corpus.net.index.document_starts[0]), 1))
                read_text(corpus.net, corpus.kept.sieve, prose, record.net.text.model or None)
        except UserError:
            continue  # removed meanwhile, or of a newer format: its pages say so
    if visible_corpora():
        rehearse_usage()
    # Last, and only for the largest corpora, since it takes some seconds.
    for record in visible_corpora().order_by("-net__text__words")[:_WARM_CHECKERS]:
        with suppress(UserError), open_corpus(record.name) as corpus:
            corpus.kept.checker.warm_up()
