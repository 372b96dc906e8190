"""The stages that turn a stored text into a published net: mine, link, invert and publish."""

import math
from dataclasses import asdict

import numpy as np
from django.utils import timezone

from stringnet.corpus.resources import INDEX, LEXICON
from stringnet.errors import UserError
from stringnet.net.linking import linker
from stringnet.net.mining import estimate, miner
from stringnet.net.mining.pruning_stats import sample_pruning
from stringnet.net.resources import NET, TABLE
from stringnet.net.search.showcase import choose_showcase
from stringnet.net.table import MAX_PATTERNS
from stringnet.numeric.arrays import Array
from stringnet.resources import Scope
from stringnet.store import corpus_settings
from stringnet.store.bulk import link_rows, pattern_rows, scratch, tables, text_rows
from stringnet.store.caches.resources import CorpusResources
from stringnet.store.jobs import downloads, space
from stringnet.store.models import Job, Net, Shard
from stringnet.store.stages import features
from stringnet.usage.relations.roles import relation_names
from stringnet.usage.resources import COLLOCATIONS

# Shards are few enough to keep their overhead small, and many enough to keep every worker busy to the end.
_WORDS_A_MINING_SHARD = 200_000
_PHRASAL_SHARD = 6  # times as many words
_PATTERNS_A_LINKING_SHARD = 1 << 19
_PATTERNS_AN_INVERTING_SHARD = 1 << 20


def plan_mine(job: Job, net: Net) -> list[Shard]:
    index = CorpusResources(net)[INDEX]
    untrained = 0 if job.kind == Job.Kind.PRUNE else net.text.words
    space.check_space(estimate.patterns_from_sample(index, net.options), untrained=untrained)
    weights = miner.anchor_weights(index.lexicon, net.options)
    count = math.ceil(min(net.text.words / 10_000, max(40, net.text.words / _WORDS_A_MINING_SHARD)))
    mines = [
        Shard(step="mine", arguments=[first, end], weight=weight)
        for first, end, weight in miner.plan_shards(weights, max(count, 2))
    ]
    weights = miner.anchor_weights(index.lexicon, net.options, phrasal=True)
    mines += [
        Shard(step="mine_phrasal", arguments=[first, end], weight=weight)
        for first, end, weight in miner.plan_shards(weights, math.ceil(count / _PHRASAL_SHARD))
    ]
    own = [] if job.kind == Job.Kind.PRUNE else [Shard(step="collocations", weight=0)]
    return [*own, *features.plan(job, net, "mine", sum(shard.weight for shard in mines)), *mines]


def collocations(job: Job, net: Net) -> None:
    """Store the collocations, which an SQL view shows."""
    resources = CorpusResources(net)
    found = resources[COLLOCATIONS]
    text_rows.write_collocations(net.text, found, relation_names(found, resources[LEXICON]))


def mine(job: Job, net: Net, first: int, end: int) -> int:
    """Mine and store the patterns of a range of anchors. Returns their number."""
    return pattern_rows.write(net, miner.Miner(CorpusResources(net)[INDEX], net.options).mine_range(first, end))


def mine_phrasal(job: Job, net: Net, first: int, end: int) -> int:
    found = miner.Miner(CorpusResources(net)[INDEX], net.options, phrasal=True).mine_range(first, end)
    return pattern_rows.write(net, found)


def plan_link(job: Job, net: Net) -> list[Shard]:
    net.patterns, net.phrasal_patterns = sum(job.results("mine")), sum(job.results("mine_phrasal"))
    if net.all_patterns > MAX_PATTERNS:
        raise UserError(f"The net has more than {MAX_PATTERNS:,} patterns. Raise --min-frequency.")
    net.save(update_fields=["patterns", "phrasal_patterns"])
    pattern_rows.number_anchors(net)
    tables.index(net, "anchors", "patterns")
    aside = [Shard(step=step, weight=0) for step in ("index_text", "pruning")]
    first, *rest = _ranges("link", net, _PATTERNS_A_LINKING_SHARD) or [aside.pop()]
    # The first linker makes the pattern cache, for which the others would only wait.
    early = features.plan(job, net, "link", net.patterns, Scope.ALL_CORPORA, Scope.TEXT)
    return [first, *early, *aside, *rest, *features.plan(job, net, "link", net.patterns, Scope.NET)]


def index_text(job: Job, net: Net) -> None:
    if not net.text.nets.filter(published__isnull=False).exists():
        tables.index(net.text)


def pruning(job: Job, net: Net) -> None:
    net.pruning = sample_pruning(CorpusResources(net)[INDEX], net.options)
    net.save(update_fields=["pruning"])


def link(job: Job, net: Net, first: int, end: int) -> list[int]:
    """Store the parents and contractions of a range of patterns. Returns the numbers of contiguous and phrasal ones."""
    resources = CorpusResources(net)
    lexicon, table = resources[LEXICON], resources[TABLE]
    found = linker.link_range(lexicon, table, first, end, pattern_rows.read_readings(net, first, end))
    size = _shard_size(net, _PATTERNS_AN_INVERTING_SHARD)
    for relation, links in found.items():
        _write_links(net, relation, links)
        # Post each link to the shard that owns its target.
        owners = (links[:, 1] // size).astype(np.uint16)
        order = np.argsort(owners, kind="stable")
        present, starts = np.unique(owners[order], return_index=True)
        parts = np.split(links[order].astype("<i4"), starts[1:])
        posted = ((int(owner) * size, part.tobytes()) for owner, part in zip(present, parts, strict=False))
        scratch.put(net, linker.RELATIONS[relation], posted)
    phrasal = sum(int(np.count_nonzero(_are_phrasal(net, links))) for links in found.values())
    return [sum(map(len, found.values())) - phrasal, phrasal]


def _are_phrasal(net: Net, links: Array) -> Array:
    return np.maximum(links[:, 0], links[:, 1]) >= net.patterns


def _write_links(net: Net, relation: int, links: Array) -> None:
    phrasal = _are_phrasal(net, links)
    link_rows.write(net, relation, links.compress(~phrasal, axis=0))
    if phrasal.any():
        link_rows.write(net, relation + link_rows.PHRASAL, links[phrasal])


def plan_invert(job: Job, net: Net) -> list[Shard]:
    caches = [Shard(step="catalogue", weight=net.patterns / 2 + 1), *features.plan(job, net, "invert", net.patterns)]
    return [*caches, *_ranges("invert", net, _PATTERNS_AN_INVERTING_SHARD)]


def invert(job: Job, net: Net, first: int, end: int) -> None:
    for relation, inverse in linker.INVERSE.items():
        links = np.frombuffer(b"".join(scratch.get(net, linker.RELATIONS[relation], first)), "<i4").reshape(-1, 2)
        _write_links(net, inverse, linker.invert(links))


def catalogue(job: Job, net: Net) -> None:
    """Choose the searches for the front page. That also makes the catalogue, so the first search need not."""
    net.showcase = asdict(choose_showcase(CorpusResources(net)[NET]))
    net.save(update_fields=["showcase"])


def publish(job: Job, net: Net) -> None:
    for shard in features.plan(job, net, "publish", 0):  # here, since this stage ends with its first shard
        features.make_caches(job, net, *shard.arguments)
    tables.index(net, "links", "net_caches")
    scratch.drop(net)
    tables.attach(net.text)
    tables.attach(net)
    # A job that an earlier version began counts contiguous links alone.
    counts = [[one, 0] if isinstance(one, int) else one for one in job.results("link")]
    net.links, net.phrasal_links = (sum(one[kind] for one in counts) for kind in range(2))
    net.published = timezone.now()
    net.save(update_fields=["links", "phrasal_links", "published"])
    corpus_settings.publish(job, net)
    job.uploads.all().delete()
    if job.kind == Job.Kind.BUILD:
        downloads.forget(job.name)


def _shard_size(net: Net, most: int) -> int:
    """The patterns for each shard: a whole number of link blocks, up to `most`."""
    return min(most, (net.all_patterns // 8 // (8 * link_rows.BLOCK) + 1) * 8 * link_rows.BLOCK)


def _ranges(step: str, net: Net, most: int) -> list[Shard]:
    size = _shard_size(net, most)
    bounds = [(first, min(first + size, net.all_patterns)) for first in range(0, net.all_patterns, size)]
    return [Shard(step=step, arguments=[first, end], weight=end - first) for first, end in bounds]
