"""Request parameters that several features share, and their validation."""

import math
from collections.abc import Mapping
from typing import Any

from rest_framework import serializers

from stringnet.errors import UserError

DEFAULT_LIMIT = 30
MAX_LIMIT = 10_000
MAX_CSV_ROWS = 200_000
MAX_OFFSET = 2**31 - 1

Data = dict[str, Any]


class TypedText(serializers.CharField):
    """Passed on as it is, even if empty: the query parser has better words for what is wrong with it."""

    def run_validation(self, data: Any = None) -> str:
        return data if isinstance(data, str) else ""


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


class Paging(Parameters):
    limit = serializers.IntegerField(
        min_value=0, default=DEFAULT_LIMIT, help_text=f"Rows in one reply. More than {MAX_LIMIT:,} counts as that."
    )
    offset = serializers.IntegerField(min_value=0, max_value=MAX_OFFSET, default=0, help_text="Rows to pass over.")


def validated(schema: type[Parameters], given: Mapping[str, Any], *, most: int = MAX_LIMIT, **defaults: Any) -> Data:
    """Forms send their empty fields too, so those count as not given."""
    parameters = schema(data=defaults | {name: value for name, value in given.items() if value != ""})
    if not parameters.is_valid():
        name, problems = next(iter(parameters.errors.items()))
        choices = getattr(parameters.fields[name], "choices", None)
        advice = f"Choose one of: {', '.join(choices)}." if choices else problems[0]
        value = f"cannot be “{str(given[name])[:40]}”" if given.get(name) else "is missing"
        raise UserError(f"The parameter “{name}” {value}. {advice}".replace("\0", "␀"))
    values = dict(parameters.validated_data)
    if "limit" in values:
        values["limit"] = min(values["limit"], most)
    return values


def page_of(parameters: Data) -> slice:
    return slice(parameters["offset"], parameters["offset"] + parameters["limit"])
