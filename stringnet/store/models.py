"""The small tables. Tokens, patterns and links are in the bulk tables of `tables.py`."""

import uuid
from dataclasses import fields
from typing import Any

from django.db import models

from stringnet.net.options import Options

FORMAT_VERSION = 1


class Text(models.Model):
    """A corpus's documents as one build tagged them. It never changes afterwards, and nets can share it."""

    uuid = models.UUIDField(default=uuid.uuid4, unique=True)
    """Names its cache, which a plain id could not do safely across databases."""
    format_version = models.PositiveSmallIntegerField(default=FORMAT_VERSION)
    tagger = models.TextField(default="")
    language = models.TextField(default="")
    tagset = models.TextField(default="claws5")
    words = models.BigIntegerField(default=0)
    sentences = models.BigIntegerField(default=0)
    document_count = models.IntegerField(default=0)
    report = models.JSONField(default=dict)
    """What was read and skipped."""
    facets = models.JSONField(default=list)
    """The metadata fields that are fit to filter by, each with its values and their sizes."""


class Document(models.Model):
    text = models.ForeignKey(Text, models.CASCADE, related_name="documents", db_index=False)
    number = models.IntegerField()
    name = models.TextField()
    title = models.TextField()
    metadata = models.JSONField(default=dict)
    start = models.IntegerField(default=0)
    """The position of its first token."""
    words = models.IntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["text", "number"], name="store_document_number")]


class Net(models.Model):
    """The patterns and links of one text under one set of options. It never changes once published."""

    uuid = models.UUIDField(default=uuid.uuid4, unique=True)
    format_version = models.PositiveSmallIntegerField(default=FORMAT_VERSION)
    text = models.ForeignKey(Text, models.PROTECT, related_name="nets")
    min_frequency = models.IntegerField()
    max_length = models.IntegerField()
    function_floor = models.FloatField()
    vertical = models.FloatField()
    horizontal = models.FloatField()
    patterns = models.BigIntegerField(default=0)
    links = models.BigIntegerField(default=0)
    """Parent and contraction links; their inverses are not counted again."""
    showcase = models.JSONField(default=dict)
    """Searches and patterns for the front page."""
    published = models.DateTimeField(null=True)

    @property
    def options(self) -> Options:
        return Options(**{field.name: getattr(self, field.name) for field in fields(Options)})


class Corpus(models.Model):
    """A name, and the net that readers get under it."""

    name = models.CharField(max_length=64, unique=True)
    public = models.BooleanField(default=True)
    net = models.OneToOneField(Net, models.PROTECT)

    class Meta:
        ordering = ["name"]


class Job(models.Model):
    """One run of `build` or `prune`."""

    class State(models.TextChoices):
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    name = models.CharField(max_length=64)
    """The corpus that it publishes, which need not exist yet."""
    public = models.BooleanField(default=True)
    net = models.ForeignKey(Net, models.SET_NULL, null=True, related_name="jobs")
    model = models.TextField(default="")
    """The spaCy pipeline; empty for the shipped one."""
    state = models.TextField(choices=State, default=State.RUNNING)
    stage = models.TextField()
    error = models.TextField(default="")
    started = models.DateTimeField(auto_now_add=True)
    finished = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["name"], condition=models.Q(state="running"), name="store_job_one_a_name")
        ]

    def results(self, step: str) -> list[Any]:
        return list(self.shards.filter(step=step).values_list("result", flat=True))


class Shard(models.Model):
    """One task of a job. Its work and its `done` mark commit together, so running it twice is harmless."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="shards")
    stage = models.TextField()
    step = models.TextField()
    """The function that it runs."""
    arguments = models.JSONField(default=list)
    weight = models.FloatField(default=1)
    """Its part in the stage's progress."""
    attempts = models.IntegerField(default=0)
    done = models.BooleanField(default=False)
    result = models.JSONField(null=True)
    seconds = models.FloatField(default=0)
