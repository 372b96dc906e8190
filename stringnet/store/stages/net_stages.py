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


def plan_link(job: Job, net: Net) -> list[Shard]:
    net.patterns = sum(job.results("mine"))
    if net.patterns > MAX_PATTERNS:
        raise UserError(f"The net has more than {MAX_PATTERNS:,} patterns. Raise --min-frequency.")
    net.save(update_fields=["patterns"])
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


def link(job: Job, net: Net, first: int, end: int) -> int:
    """Store the parents and contractions of a range of patterns. Returns the number of links."""
    resources = CorpusResources(net)
    lexicon, table = resources[LEXICON], resources[TABLE]
    found = linker.link_range(lexicon, table, first, end, pattern_rows.read_readings(net, first, end))
    size = _shard_size(net, _PATTERNS_AN_INVERTING_SHARD)
    for relation, links in found.items():
        link_rows.write(net, relation, links)
        # Post each link to the shard that owns its target.
        owners = (links[:, 1] // size).astype(np.uint16)
        order = np.argsort(owners, kind="stable")
        present, starts = np.unique(owners[order], return_index=True)
        parts = np.split(links[order].astype("<i4"), starts[1:])
        posted = ((int(owner) * size, part.tobytes()) for owner, part in zip(present, parts, strict=False))
        scratch.put(net, linker.RELATIONS[relation], posted)
    return sum(map(len, found.values()))


def plan_invert(job: Job, net: Net) -> list[Shard]:
    caches = [Shard(step="catalogue", weight=net.patterns / 2 + 1), *features.plan(job, net, "invert", net.patterns)]
    return [*caches, *_ranges("invert", net, _PATTERNS_AN_INVERTING_SHARD)]


def invert(job: Job, net: Net, first: int, end: int) -> None:
    for relation, inverse in linker.INVERSE.items():
        links = np.frombuffer(b"".join(scratch.get(net, linker.RELATIONS[relation], first)), "<i4").reshape(-1, 2)
        link_rows.write(net, inverse, linker.invert(links))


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
    net.links = sum(job.results("link"))
    net.published = timezone.now()
    net.save(update_fields=["links", "published"])
    corpus_settings.publish(job, net)
    job.uploads.all().delete()
    if job.kind == Job.Kind.BUILD:
        downloads.forget(job.name)


def _shard_size(net: Net, most: int) -> int:
    """The patterns for each shard: a whole number of link blocks, up to `most`."""
    return min(most, (net.patterns // 8 // (8 * link_rows.BLOCK) + 1) * 8 * link_rows.BLOCK)


def _ranges(step: str, net: Net, most: int) -> list[Shard]:
    size = _shard_size(net, most)
    bounds = [(first, min(first + size, net.patterns)) for first in range(0, net.patterns, size)]
    return [Shard(step=step, arguments=[first, end], weight=end - first) for first, end in bounds]
