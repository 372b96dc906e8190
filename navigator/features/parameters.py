"""Request parameters that several features share, and their validation."""

import math
import re
from collections.abc import Mapping
from typing import Any

from rest_framework import serializers

from stringnet.errors import UserError

DEFAULT_LIMIT = 30
MAX_LIMIT = 10_000
MAX_CSV_ROWS = 200_000
MAX_OFFSET = 2**31 - 1
MAX_TEXT = 200_000  # characters, or some 35,000 words

Data = dict[str, Any]


class TypedText(serializers.CharField):
    """Passed on as it is, even if empty: the query parser has better words for what is wrong with it."""

    def run_validation(self, data: Any = None) -> str:
        return data if isinstance(data, str) else ""


class WholeText(serializers.CharField):
    """A reader's own text. Answers point into it, so every character keeps its place."""

    def run_validation(self, data: Any = None) -> str:
        if not isinstance(data, str):
            raise serializers.ValidationError("It must be a string.")
        if len(data) > (most := self.max_length or MAX_TEXT):
            raise UserError(f"The text has {len(data):,} characters, and the limit is {most:,}. Send it in parts.")
        return re.sub("[\ud800-\udfff]", "\ufffd", data)  # half of an emoji is valid JSON, but not UTF-8


class FiniteFloat(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        value = super().to_internal_value(data)
        if not math.isfinite(value):
            self.fail("invalid")
        return value


class Parameters(serializers.Serializer):
    pass


class KeyParameters(Parameters):
    key = TypedText(help_text="A pattern's key, such as `{pay/verb} attention/noun to/prep`, or its text.")


class TextParameters(Parameters):
    text = WholeText(max_length=MAX_TEXT, allow_blank=True, help_text="Plain text. It is not stored.")


class Paging(Parameters):
    limit = serializers.IntegerField(
        min_value=0, default=DEFAULT_LIMIT, help_text=f"Rows in one reply. More than {MAX_LIMIT:,} counts as that."
    )
    offset = serializers.IntegerField(min_value=0, max_value=MAX_OFFSET, default=0, help_text="Rows to pass over.")


def validated(schema: type[Parameters], given: Mapping[str, Any], *, most: int = MAX_LIMIT, **defaults: Any) -> Data:
    """Forms send their empty fields too, so those count as not given. Only a text may be empty."""
    parameters = schema(data=defaults | {name: value for name, value in given.items() if value != "" or name == "text"})
    if not parameters.is_valid():
        name, problems = next(iter(parameters.errors.items()))
        choices = getattr(parameters.fields[name], "choices", None)
        advice = f"Choose one of: {', '.join(choices)}." if choices else problems[0]
        value = f"cannot be “{str(given[name])[:40]}”" if given.get(name) not in (None, "") else "is missing"
        message = f"The parameter “{name}” {value}. {advice}".replace("\0", "␀")
        raise UserError(message.encode(errors="replace").decode())
    values = dict(parameters.validated_data)
    if "limit" in values:
        values["limit"] = min(values["limit"], most)
    return values


def page_of(parameters: Data) -> slice:
    return slice(parameters["offset"], parameters["offset"] + parameters["limit"])
