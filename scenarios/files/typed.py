"""Checking stored JSON data against the `TypedDict` that it was written as."""

from functools import cache
from typing import Any, TypeVar, cast

from pydantic import ConfigDict, TypeAdapter, ValidationError

from scenarios.files.documents import schema_error

Typed = TypeVar("Typed")


def conforming(definition: type[Typed], data: object) -> Typed:
    """`data` itself, with any fields that a later version has added; or an `InputError` with the first fault."""
    try:
        _adapter(cast(type, definition)).validate_python([data])
    except ValidationError as error:
        fault = error.errors(include_url=False)[0]
        raise schema_error(data, fault["loc"][1:], fault) from None
    return cast(Typed, data)


@cache
def _adapter(definition: Any) -> TypeAdapter[Any]:
    # pydantic takes no settings for a TypedDict itself, but hands those of a list down to it.
    return TypeAdapter(list[definition], config=ConfigDict(strict=True, allow_inf_nan=False))
