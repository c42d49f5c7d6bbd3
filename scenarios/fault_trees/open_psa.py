"""Fault trees in the Open-PSA Model Exchange Format: the coherent ones, with constant or exponential events."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from environments.errors import InputError, located, unknown
from environments.limits import check_size
from scenarios.files.input_file import InputFile
from scenarios.files.markup import walk_xml
from scenarios.reliability.fault_tree import MAX_TREE_ITEMS, TreeData, TreeEvent, TreeGate
from scenarios.reliability.structure_parser import inputs_first

CONTAINERS = ("opsa-mef", "define-fault-tree", "define-component", "model-data")
DEFINITIONS = ("define-gate", "define-basic-event", "define-house-event", "define-parameter")
REFERENCES = ("gate", "basic-event", "house-event", "event")
REMARKS = ("label", "attributes")
NOT_COHERENT = ("not", "xor", "nand", "nor", "iff", "imply", "cardinality")
# What turns a parameter in each of the format's units into hours, or into a rate an hour.
UNITS = {"hours": 1.0, "hours-1": 1.0, "years": 8760.0, "years-1": 1 / 8760, "fit": 1e-9}
UNITS |= dict.fromkeys(("float", "int", "demands"), 1.0)


@dataclass
class _Element:
    tag: str
    attributes: dict[str, str]
    line: int
    children: list["_Element"] = field(default_factory=list)

    def fault(self, cause: object) -> InputError:
        return InputError(f"line {self.line}: {cause}")

    def attribute(self, key: str) -> str:
        if not (text := self.attributes.get(key, "").strip()):
            raise self.fault(f"<{self.tag:.40}> needs a {key}")
        return text

    def only_child(self) -> "_Element":
        if len(self.children) != 1:
            raise self.fault(f"<{self.tag}> must hold one element, not {len(self.children)}")
        return self.children[0]


def read(file: InputFile) -> dict[str, Any]:
    """The data of the problem that asks for nothing but a tree's top event."""
    return {"kind": "fault-tree", "fault_tree": parse_open_psa(file.text, None)}


def with_fault_tree(data: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """A problem file's data with the tree itself in place of its file's name, so that a result holds all of it."""
    name, top = data["fault_tree"], data.get("top_event")
    with located("fault_tree"), located(name):
        tree = parse_open_psa(InputFile(folder / name).text, top if isinstance(top, str) else None)
    return {**data, "fault_tree": tree}


def parse_open_psa(text: str, top: str | None) -> TreeData:
    """The tree under the gate `top`, or under the one gate that no other reads. House events are worked in."""
    outside = _Element("", {}, 0)
    path, count = [outside], 0

    def opened(tag: str, attributes: dict[str, str], line: int) -> None:
        nonlocal count
        check_size("elements", count := count + 1, 10 * MAX_TREE_ITEMS)
        element = _Element(tag, attributes, line)
        if count == 1 and tag != "opsa-mef":
            raise InputError("this is not an Open-PSA file, whose outermost element is <opsa-mef>")
        if tag not in REMARKS:
            path[-1].children.append(element)
        path.append(element)

    def closed(*_: str) -> None:
        path.pop()

    walk_xml(text, opened, closed)
    return _TreeReader(outside).tree(top)


class _TreeReader:
    def __init__(self, outside: _Element) -> None:
        self.defined: dict[str, _Element] = {}
        self.parameters: dict[str, _Element] = {}
        self.gates: dict[str, TreeGate] = {}
        self.events: dict[str, TreeEvent] = {}
        # What each gate comes to: its own name, or True or False if house events settle it.
        self.outcomes: dict[str, str | bool] = {}
        for element in _definitions(outside):
            name = element.attribute("name")
            known = self.parameters if element.tag == "define-parameter" else self.defined
            if known.setdefault(name, element) is not element:
                raise element.fault(f"{name!r} is defined in line {known[name].line} already; rename one")

    def tree(self, top: str | None) -> TreeData:
        formulas = {name: each.only_child() for name, each in self.defined.items() if each.tag == "define-gate"}
        below = {name: [each for each in _names_in(formula) if each in formulas] for name, formula in formulas.items()}
        for name in inputs_first(below):
            self.outcomes[name] = self._formula(formulas[name], name)
        if top is None:
            read = {each for names in below.values() for each in names}
            tops = [name for name in formulas if name not in read]
            if not tops:
                raise InputError("it defines no gate, so it has no top event")
            if len(tops) > 1:
                raise InputError(
                    f"it has several top events ({', '.join(tops):.200}); choose one in a problem file, with "
                    f'kind = "fault-tree", fault_tree = "FILE.xml" and top_event = "{tops[0]}"'
                )
            top = tops[0]
        if top not in formulas:
            raise unknown("top_event", top, formulas)
        if isinstance(outcome := self.outcomes[top], bool):
            return {"top": top, "gates": {}, "events": {top: {"probability": float(outcome)}}}
        return {"top": outcome, "gates": self.gates, "events": self.events}

    def _formula(self, element: _Element, name: str) -> str | bool:
        """The gate or event that stands for it. A gate that it needs is called `name`."""
        if element.tag in REFERENCES:
            return self._reference(element)
        if element.tag == "constant":
            return _truth(element)
        if element.tag not in ("and", "or", "atleast"):
            why = "the tree must be coherent, so that no failure helps: " if element.tag in NOT_COHERENT else ""
            raise element.fault(f"{element.tag.upper():.40} gates are not supported; {why}use and, or and atleast")
        if not element.children:
            raise element.fault(f"<{element.tag}> has no inputs")
        inputs = [self._formula(each, f"{name} ({place})") for place, each in enumerate(element.children, start=1)]
        at_least = {"and": len(inputs), "or": 1}.get(element.tag) or _least(element)
        at_least -= sum(each is True for each in inputs)
        unsettled = [each for each in inputs if isinstance(each, str)]
        if not 0 < at_least <= len(unsettled):
            return at_least <= 0
        self.gates[name] = {"at_least": at_least, "inputs": unsettled}
        return name

    def _reference(self, element: _Element) -> str | bool:
        name = element.attribute("name")
        definition = self.defined.get(name)
        if definition is None and element.attributes.get("type", element.tag) in ("gate", "house-event"):
            raise element.fault(unknown(element.attributes.get("type", element.tag), name, self.defined))
        if definition is not None and definition.tag == "define-gate":
            return self.outcomes[name]
        if definition is not None and definition.tag == "define-house-event":
            return bool(definition.children) and _truth(definition.only_child())
        if name not in self.events:
            self.events[name] = self._event(definition.only_child()) if definition and definition.children else {}
        return name

    def _event(self, element: _Element) -> TreeEvent:
        element, _ = self._resolved(element)
        if element.tag != "exponential":
            if (probability := self._number(element)) > 1:
                raise element.fault(f"a probability must lie from 0 to 1, not {probability:g}")
            return {"probability": probability}
        if len(element.children) != 2:
            raise element.fault("<exponential> takes a rate and a time")
        rate, time = self._number(element.children[0]), element.children[1]
        if self._resolved(time)[0].tag == "system-mission-time":
            return {"rate_per_hour": rate}
        units = {self._resolved(each)[1] for each in element.children}
        if None in units and units & {"years", "years-1"}:
            raise element.fault("one of its rate and its time is in years, and the other has no unit; give both one")
        return {"probability": -math.expm1(-rate * self._number(time))}

    def _number(self, element: _Element) -> float:
        element, unit = self._resolved(element)
        if element.tag not in ("float", "int"):
            raise element.fault(f"<{element.tag:.40}> is not supported; give an event a <float> or an <exponential>")
        text = element.attribute("value")
        try:
            number = float(text)
        except ValueError:
            number = math.nan
        if not 0 <= number < 1e100:
            raise element.fault(f"the value must be a number of at least 0, with a decimal point, not {text!r:.40}")
        return number * UNITS[unit or "float"]

    def _resolved(self, element: _Element) -> tuple[_Element, str | None]:
        """The expression behind any parameters, and the unit that stands nearest to it."""
        nearest, seen = None, set()
        while element.tag == "parameter":
            if (name := element.attribute("name")) not in self.parameters:
                raise element.fault(unknown("parameter", name, self.parameters))
            if name in seen:
                raise element.fault(f"the parameter {name!r} is defined by itself")
            seen.add(name)
            if (unit := self.parameters[name].attributes.get("unit")) is not None:
                if unit not in UNITS:
                    raise self.parameters[name].fault(unknown("unit", unit, UNITS))
                nearest = unit
            element = self.parameters[name].only_child()
        return element, nearest


def _definitions(container: _Element) -> Iterator[_Element]:
    for element in container.children:
        if element.tag in CONTAINERS:
            yield from _definitions(element)
        elif element.tag in DEFINITIONS:
            yield element
        else:
            raise element.fault(f"<{element.tag:.40}> is not supported; only gates, events and parameters are read")


def _names_in(formula: _Element) -> Iterator[str]:
    if formula.tag in REFERENCES:
        yield formula.attribute("name")
    for each in formula.children:
        yield from _names_in(each)


def _truth(element: _Element) -> bool:
    if element.tag != "constant" or element.attribute("value") not in ("true", "false"):
        raise element.fault('expected <constant value="true"/> or <constant value="false"/>')
    return element.attribute("value") == "true"


def _least(element: _Element) -> int:
    text = element.attribute("min")
    if not re.fullmatch("[0-9]{1,9}", text) or not 1 <= int(text) <= len(element.children):
        raise element.fault(f"min must be a whole number from 1 to {len(element.children)}, not {text!r:.40}")
    return int(text)
