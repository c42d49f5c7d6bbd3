"""Votes such as 2oo3, as tables write them."""

import re
from typing import NamedTuple

from environments.errors import InputError
from environments.limits import whole_number

# Not "2/3" or "2 of 3": under a heading that does not say so, these may be anything. It finds 1oo2D, so that
# this is refused, and not taken for a note.
PLAIN_VOTE = re.compile(r"\b[0-9]{1,4}[ -]?(?:oo|out[ -]of)[ -]?(?:[0-9]{1,4}|n)d?\b", re.I)
_VOTE = re.compile(r"([0-9]{1,4})(?:[.,]0{1,2}|[ -]?(?:oo|out[ -]of|of|de|/)[ -]?(?:([0-9]{1,4})|n))?", re.I)


class Vote(NamedTuple):
    """`need` of `units` must work. Without `units`, of as many as there are."""

    need: int
    units: int | None


def read_vote(text: str) -> Vote:
    if not (match := _VOTE.fullmatch(text)):
        raise InputError(f"{text!r:.40} is not understood; write a vote such as 2oo3, or how many must work")
    need = whole_number("the number that must work", int(match[1]), 1)
    if match[2] and int(match[2]) < need:
        raise InputError(f"{text} needs more units than it has; the number that must work comes first")
    return Vote(need, int(match[2]) if match[2] else None)
