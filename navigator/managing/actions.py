"""What a signed-in user can do with corpora and builds. The pages and the API both call these."""

from collections.abc import Sequence
from dataclasses import asdict

from django.contrib.auth.models import User
from django.core.files import File
from django.db import transaction
from django.db.models import QuerySet

from navigator.features.parameters import Data
from stringnet.errors import NotFoundError, UserError
from stringnet.net.options import Options
from stringnet.store import jobs, uploads
from stringnet.store.models import Corpus, Job, Recipe
from stringnet.store.reading import find_corpus, visible_corpora

MAX_WAITING_BUILDS = 10
"""Drafts and stopped builds of one user, each of which holds its uploads."""
MAX_RUNNING_BUILDS = 2
WAITING = (Job.State.DRAFT, Job.State.FAILED, Job.State.CANCELLED)


def corpora_of(user: User) -> QuerySet[Corpus]:
    corpora = visible_corpora(user=user).select_related("owner")
    return corpora if user.is_superuser else corpora.filter(owner=user)


def own_corpus(user: User, name: str) -> Corpus:
    corpus = find_corpus(name, user=user)
    if not (user.is_superuser or corpus.owner_id == user.pk):
        raise NotFoundError(f"The corpus {name} is not one of yours. Only its owner can change it.")
    return corpus


def builds_of(user: User) -> QuerySet[Job]:
    builds = Job.objects.order_by("-started")
    return builds if user.is_superuser else builds.filter(owner=user)


def own_build(user: User, number: int) -> Job:
    job = builds_of(user).filter(pk=number).first()
    if job is None:
        raise NotFoundError("There is no such build. It may have been discarded.")
    return job


def name_prefix(user: User) -> str:
    """Each user has names of her own, so that a clash never reveals someone else's private corpus."""
    return "" if user.is_superuser else f"{user.username}."


def new_corpus(user: User, name: str, files: Sequence[File], *, public: bool, replace: bool) -> Job:
    name = name_prefix(user) + name.removeprefix(name_prefix(user))
    job = jobs.draft(name, Options(), public=public, owner=user)
    job.options["replace"] = replace
    _check_name_is_free(user, job)
    return _saved(user, job, files)


def add_texts(user: User, corpus: Corpus, files: Sequence[File]) -> Job:
    text = corpus.net.text
    recipe = Recipe(model=text.model, keep_duplicates=not text.repeats)
    return _saved(user, jobs.draft(corpus.name, corpus.net.options, recipe, kind=Job.Kind.ADD, owner=user), files)


@transaction.atomic
def prune(user: User, corpus: Corpus, thresholds: Data) -> Job:
    job = jobs.draft(corpus.name, corpus.net.options, kind=Job.Kind.PRUNE, owner=user)
    set_options(job, thresholds)
    if job.net_options == corpus.net.options:
        raise UserError("The corpus has these thresholds already.")
    start(user, job)
    return job


@transaction.atomic
def _saved(user: User, job: Job, files: Sequence[File]) -> Job:
    if Job.objects.filter(owner=user, state__in=WAITING).count() >= MAX_WAITING_BUILDS:
        raise UserError(f"You have {MAX_WAITING_BUILDS} unfinished builds, which is the limit. Start or discard one.")
    job.save()
    uploads.store(job, files)
    return job


def can_start(job: Job) -> bool:
    """A command's files are not here, so only the command can try again."""
    return job.state in WAITING and not job.source


def add_files(job: Job, files: Sequence[File]) -> None:
    _check_is_waiting(job)
    if job.kind == Job.Kind.PRUNE:
        raise UserError("Pruning takes no files.")
    uploads.store(job, files)


def set_options(job: Job, given: Data) -> None:
    _check_is_waiting(job)
    job.options |= {name: value for name, value in given.items() if value is not None}
    if job.kind == Job.Kind.ADD:
        job.options["model"] = find_corpus(job.name, private=True).net.text.model  # one corpus, one tagger
    job.options |= asdict(job.net_options)
    job.save(update_fields=["options"] if job.pk else None)


def start(user: User, job: Job) -> None:
    _check_is_waiting(job)
    if job.kind == Job.Kind.BUILD:
        _check_name_is_free(user, job)
    else:
        own_corpus(user, job.name)
    if not user.is_superuser and Job.objects.filter(owner=user, state=Job.State.RUNNING).count() >= MAX_RUNNING_BUILDS:
        raise UserError(f"You have {MAX_RUNNING_BUILDS} builds running, which is the limit. Wait for one to end.")
    jobs.start(job)


def cancel(job: Job) -> None:
    if job.state != Job.State.RUNNING:
        raise UserError("This build is not running.")
    jobs.cancel(job)


def discard(job: Job) -> None:
    """Forget a build and its uploads. What it published stays."""
    if not Job.objects.filter(pk=job.pk).exclude(state=Job.State.RUNNING).delete()[0]:
        raise UserError("This build is running. Cancel it first.")


def set_access(corpus: Corpus, *, public: bool) -> None:
    corpus.public = public
    corpus.save(update_fields=["public"])


def remove(corpus: Corpus, confirmation: str) -> None:
    if confirmation != corpus.name:
        raise UserError(f"Nothing was deleted. To confirm, give the corpus's name exactly: {corpus.name}")
    jobs.remove(corpus.name)


def _check_is_waiting(job: Job) -> None:
    if job.state not in WAITING:
        raise UserError("This build has been started already.")
    if job.source:
        raise UserError("This build's files were given on the command line. Run that command again.")


def _check_name_is_free(user: User, job: Job) -> None:
    taken = Corpus.objects.filter(name=job.name).first()
    if taken and not (user.is_superuser or taken.owner_id == user.pk):
        raise UserError(f"The name {job.name} is reserved. Choose another.")
    if taken and not job.options.get("replace"):
        raise UserError(f"There is a corpus named {job.name} already. Choose another name, or choose to replace it.")
