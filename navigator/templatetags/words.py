"""Template tags of the pages about a word or phrase."""

import re

from django import template
from django.template import Context
from django.utils.html import format_html
from django.utils.html import format_html_join as join
from django.utils.safestring import SafeString

from navigator.shared import glossary
from navigator.shared.parameters import Data
from navigator.templatetags.navigator import to
from stringnet.usage.entry.shapes import CLASS_NAMES

register = template.Library()

_STANDS_IN = re.compile(r"((?<!\S)(?:(?:do|doing) sth|sb/sth|sb's|sb|sth|one's|oneself|\[\S+\]|…)(?!\S))")


@register.inclusion_tag("parts/tabs.html", takes_context=True)
def word_tabs(context: Context, current: str, q: str) -> Data:
    """The pages about a word or phrase. A phrase has no entry, and its usage summary in that place."""
    current, pages = glossary.UNDER_WORD_TABS.get(current, current), []
    for name, label in glossary.TABS["word"].items():
        page, label = ("usage", "Usage") if name == "entry" and " " in q.strip() else (name, label)
        pages.append((label, to(context, page, q=q, view="patterns" if name == "search" else None), name == current))
    return {"kind": "word", "pages": pages}


@register.filter
def notation(label: str) -> SafeString:
    """A label as markup, in which what stands in for other words is lighter."""
    parts = enumerate(_STANDS_IN.split(label))
    return join("", "{}", ((format_html("<var>{}</var>", part) if place % 2 else part,) for place, part in parts))


@register.filter
def class_name(word_class: str) -> str:
    return CLASS_NAMES.get(word_class, word_class)
