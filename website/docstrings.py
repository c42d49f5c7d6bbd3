"""Fits what griffe reads of the public names to the reference, whose reader knows no other names."""

import inspect
from collections.abc import Callable
from functools import cache

import griffe

import antcolony
from antcolony.api.user_code import OUR_PACKAGES
from website.reference import INTERNAL


class ForUsers(griffe.Extension):
    def on_package(self, *, pkg: griffe.Module, **_: object) -> None:
        for path, running in _public_with_bases().items():
            package, _dot, inner = path.partition(".")
            if package == pkg.name:
                _fit(pkg[inner], running)


@cache
def _public_with_bases() -> dict[str, Callable[..., object]]:
    public = [getattr(antcolony, name) for name in antcolony.__all__ if name != "__version__"]
    with_bases = [each for thing in public for each in getattr(thing, "__mro__", [thing])]
    return {f"{each.__module__}.{each.__name__}": each for each in with_bases}


def _fit(read: griffe.Object, running: Callable[..., object]) -> None:
    if isinstance(read, griffe.Function):
        _fit_signature(read, running)
        return
    for name, member in read.members.items():
        if isinstance(member, griffe.Attribute):
            member.annotation = _if_public(member.annotation)
        elif isinstance(member, griffe.Function):
            _fit_signature(member, getattr(running, name))
            # An override without a docstring keeps that of its base, as it does in `help`.
            if not member.docstring and name != "__init__" and (text := inspect.getdoc(getattr(running, name))):
                member.docstring = griffe.Docstring(text, parent=member)
    if read.docstring and read.name in INTERNAL:
        read.docstring.value = _without_entries(read.docstring.value, INTERNAL[read.name])


def _fit_signature(function: griffe.Function, running: Callable[..., object]) -> None:
    function.overloads = None
    function.returns = function.returns and (_if_public(function.returns) or "object")
    for parameter in function.parameters:
        parameter.annotation = _if_public(parameter.annotation)
        if isinstance(parameter.default, griffe.ExprName | griffe.ExprAttribute):
            parameter.default = repr(inspect.signature(running).parameters[parameter.name].default)


def _if_public(annotation: str | griffe.Expr | None) -> str | griffe.Expr | None:
    """A type that names one of our private ones says nothing to a user, so it is left out."""
    parts = annotation.iterate(flat=True) if isinstance(annotation, griffe.Expr) else ()
    names = [part for part in parts if isinstance(part, griffe.ExprName)]
    ours = [name.name for name in names if name.canonical_path.startswith(OUR_PACKAGES)]
    return annotation if set(ours) <= set(antcolony.__all__) else None


def _without_entries(docstring: str, names: tuple[str, ...]) -> str:
    entries = tuple(f"    {name}: " for name in names)
    return "\n".join(line for line in docstring.splitlines() if not line.startswith(entries))
