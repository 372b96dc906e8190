"""The stages that make a parsed copy of a stored text. Types and grams keep their numbers, and tokens their places."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from stringnet import packages
from stringnet.corpus.parses import find_arcs, sources_of
from stringnet.corpus.vocabulary import END_TYPES
from stringnet.errors import UserError
from stringnet.net.options import Options
from stringnet.numeric.arrays import Array
from stringnet.store import phrase_layer
from stringnet.store.bulk import text_copies, text_rows
from stringnet.store.jobs import space
from stringnet.store.models import Job, Net, Shard, TaggedCorpus
from stringnet.text.documents import Token
from stringnet.text.parsing import trees
from stringnet.text.tagging.tagger import load_tagger

PARSING = "parse"
_TOKENS_A_SHARD = 200_000
_KEPT = ("tagger", "model", "language", "tagset", "words", "sentences", "document_count", "report", "repeats", "facets")


def options(net: Net) -> Options:
    return replace(net.options, phrasal=True)


def check(name: str, net: Net) -> None:
    """Raise UserError if an upgrade cannot give this net the layer, or has no room."""
    if (lack := phrase_layer.lack_of(net)) and lack.remedy != "upgrade":
        raise UserError(f"An upgrade cannot give {name} phrase slots. {lack.reason}")
    space.check_space(net.patterns, net.text.words, advice="")


def plan_parse(base: TaggedCorpus) -> list[Shard]:
    *cuts, end = text_copies.sentence_cuts(base)
    bounds = [0]
    for cut in cuts:
        if cut >= bounds[-1] + _TOKENS_A_SHARD:
            bounds.append(cut)
    parses = [
        Shard(step="parse", arguments=[base.pk, *run], weight=run[1] - run[0]) for run in pairwise([*bounds, end])
    ]
    return [Shard(step="compile", weight=0), *parses]


def parse(job: Job, net: Net, source: int, first: int, end: int) -> tuple[int, list[str]]:
    """Copy whole sentences with a new parse. Returns the number of noun phrases, and where the arcs come from."""
    base = TaggedCorpus.objects.only("tagset", "model", "format_version").get(pk=source)
    types, stored = text_copies.read_run(base, first, end)
    used, places = np.unique(np.append(np.arange(END_TYPES), types), return_inverse=True)
    tokens, stream = text_copies.read_types(base, used[END_TYPES:].tolist()), places[END_TYPES:].astype(np.int32)
    stored[trees.has_tree(stored) & ~trees.is_given(stored)] = 0  # the parser may have improved
    arcs = find_arcs(tokens, stream, given_arcs(base, tokens, stream, stored))
    text_rows.write_tokens(net.text, first, types, arcs)
    return int(np.count_nonzero(trees.marks_of(arcs) == trees.BEGINS)), sorted(sources_of(arcs))


def given_arcs(base: TaggedCorpus, tokens: Sequence[Token], stream: Array, stored: Array) -> Array:
    """The `stored` arcs or, for an older text that the built-in parser cannot read, the trees of its own pipeline."""
    if base.tagset == "claws5" or not (base.model and phrase_layer.predates_layer(base)):
        return stored
    try:
        tagger = load_tagger(base.model)
    except UserError as error:
        raise UserError(
            f"This corpus needs the spaCy pipeline {base.model!r}, which tagged it and cannot be loaded now. "
            f"Put its folder back, or install it with `{packages.install_command('PACKAGE')}`, and try again."
        ) from error
    runs = np.split(stream, np.flatnonzero(stream < END_TYPES) + 1)
    sentences = ([tokens[one - END_TYPES].word for one in run[:-1].tolist()] for run in runs if len(run) > 1)
    arcs = np.zeros_like(stored)
    arcs[stream >= END_TYPES] = [token.arc for sentence in tagger.tag_words(sentences) for token in sentence]
    return arcs


def copy_text(job: Job, net: Net) -> None:
    """Copy all of the text but its tokens."""
    text, base = net.text, TaggedCorpus.objects.get(nets__corpus__name=job.name)
    text_copies.copy_lexicon(base, text)
    text_copies.copy_documents(base, text)
    for name in _KEPT:
        setattr(text, name, getattr(base, name))
    phrases, sources = zip(*job.results("parse"), strict=True)
    text.noun_phrases, text.relations = sum(phrases), " and ".join(sorted(set().union(*sources), reverse=True))
    if not text.relations:
        raise UserError(f"The spaCy pipeline {base.model!r} gives no parse any more. The corpus stays as it was.")
    text.save()
