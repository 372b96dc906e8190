"""Build a corpus with the real command, and watch each stage's time, memory and disk."""

import contextlib
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import psutil
from django.conf import settings
from django.db.models import Sum

from stringnet.site.postgres.cluster import Cluster
from stringnet.store.bulk import tables
from stringnet.store.caches.resources import folder_of
from stringnet.store.models import Corpus, Job

_POLL_SECONDS = 0.25
_MEMORY_SECONDS = 2  # reading the sizes of large maps is not free


@dataclass
class Stage:
    seconds: float = 0
    memory: int = 0
    """The peak of all processes' proportional set sizes, mapped cache files included."""
    stored: int = 0
    """Bytes in the database and the cache by its end."""


@dataclass
class Build:
    name: str
    workers: int
    seconds: float = 0
    words: int = 0
    patterns: int = 0
    """Phrasal ones included."""
    stages: dict[str, Stage] = field(default_factory=dict)
    shard_seconds: dict[str, float] = field(default_factory=dict)
    parts: dict[str, int] = field(default_factory=dict)
    """Bytes by table and cache, once it is published."""
    stored: int = 0


def command(*arguments: object) -> list[str]:
    return [sys.executable, "-m", "stringnet", *map(str, arguments)]


def build(name: str, files: Sequence[Path], workers: int, *flags: str) -> Build:
    subprocess.run(command("remove", name), capture_output=True, check=False)
    result, before = Build(name, workers), _stored()
    started = last = time.monotonic()
    sampled, current = 0.0, "read"
    environment = os.environ | {"STRINGNET_WORKERS": str(workers)}
    with subprocess.Popen(command("build", name, *files, *flags), env=environment, stdout=sys.stderr) as process:
        while process.poll() is None:
            time.sleep(_POLL_SECONDS)
            stage = result.stages.setdefault(current, Stage())
            now = time.monotonic()
            stage.seconds, last = stage.seconds + now - last, now
            if now > sampled + _MEMORY_SECONDS or not stage.memory:
                stage.memory, sampled = max(stage.memory, _memory(process.pid)), now
            running = Job.objects.filter(name=name, state=Job.State.RUNNING).values_list("stage", flat=True).first()
            if running and running != current:
                stage.stored, current = _stored() - before, running
    if process.returncode:
        raise SystemExit(f"The build of {name} failed.")
    result.seconds = time.monotonic() - started
    result.stored = result.stages[current].stored = _stored() - before

    net = Corpus.objects.get(name=name).net
    result.words, result.patterns = net.text.words, net.all_patterns
    result.shard_seconds = dict(net.jobs.get().shards.values_list("step").annotate(Sum("seconds")))
    for owner in (net.text, net):
        result.parts |= {f"table: {kind}": size for kind, size in tables.size(owner).items()}
        for part in folder_of(owner).glob("*.arrays"):
            result.parts[f"cache: {part.stem.rpartition('-')[0]}"] = part.stat().st_size
    return result


def _stored() -> int:
    """Without the write-ahead log."""
    return tables.execute("SELECT pg_database_size(current_database())")[0][0] + _size(settings.CACHE_DIR)


def _size(folder: Path) -> int:
    total = 0
    for path in folder.rglob("*.arrays"):
        with contextlib.suppress(FileNotFoundError):
            total += path.stat().st_size
    return total


def _memory(pid: int) -> int:
    total = 0
    with contextlib.suppress(psutil.NoSuchProcess):
        roots = filter(None, [psutil.Process(pid), Cluster(settings.STRINGNET_HOME).server()])
        for process in {process for root in roots for process in (root, *root.children(recursive=True))}:
            with contextlib.suppress(psutil.NoSuchProcess):
                sizes = process.memory_full_info()
                total += getattr(sizes, "pss", sizes.rss)
    return total
