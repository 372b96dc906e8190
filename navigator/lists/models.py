"""An item holds its own copy of all that it shows, so it outlasts any rebuild of its corpus."""

from django.conf import settings
from django.db import models

from stringnet.store.models import Corpus


class PatternList(models.Model):
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    title = models.CharField(max_length=100)
    secret = models.CharField(max_length=32, unique=True, null=True)
    """The end of its link, while it is shared."""
    changed = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["-changed"]


class Item(models.Model):
    list = models.ForeignKey(PatternList, models.CASCADE, related_name="items")
    corpus = models.ForeignKey(Corpus, models.SET_NULL, null=True, related_name="+")
    """Decides who else may see the item. A later corpus of the same name is another."""
    entry = models.JSONField()
    """The fields of `EntryShape`."""

    class Meta:
        ordering = ["pk"]
