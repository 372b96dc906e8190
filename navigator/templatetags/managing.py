"""Template filters for the pages about corpora and builds."""

from typing import Any

from django import template

register = template.Library()


@register.filter
def pairs(mapping: dict[str, Any]) -> list[tuple[str, Any]]:
    """In a template, a user's field named "items" would hide the method."""
    return list(mapping.items())


@register.filter
def duration(seconds: int) -> str:
    return f"{seconds} s" if seconds < 90 else f"{round(seconds / 60)} min"


@register.filter
def part_of(part: int, whole: int) -> float:
    return part / whole if whole else 0
