import pytest
from pydantic import Field

from environments.errors import InputError
from scenarios.files.documents import Schema, parse_toml, read_json, validate
from scenarios.files.text import read_text


class Component(Schema):
    name: str
    reliability: float


class Subsystem(Schema):
    name: str
    components: list[Component] = Field(min_length=1)


class Plant(Schema):
    subsystems: list[Subsystem]
    limits: dict[str, float] = Field(default_factory=dict)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_documents_as_windows_editors_save_them(saved, encoding):
    assert parse_toml(read_text(saved('name = "Válvula"\r\nmax = 2\r\n'.encode(encoding)))) == {
        "name": "Válvula",
        "max": 2,
    }
    assert read_json(saved('{"Válvula":\r\n 2}\r\n'.encode(encoding))) == {"Válvula": 2}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("b = 0,93", "decimal point"),
        ("b = “x”", "straight quotes"),
        ("b =\xa01", "invisible"),
        ("b = 93%", "in quotes"),
        ("b = 72 h", "in quotes"),
        ("b = True", "small letters"),
        ('b = "C:\\Users"', "backslash twice"),
        ("a = 2", "given twice"),
        ("b = [1,", "not valid TOML"),
    ],
)
def test_a_toml_fault_names_its_line_and_mend(refusal, line, cause):
    message = refusal(f"a = 1\n{line}\n", "problem.toml")
    assert message.startswith("line 2, column ") and cause in message


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"a": 1\n "b": 2}', "line 2, column 2"),
        ('{"a": 1,\n}', "remove the comma"),
        ("{'a': 1}", "double quotes"),
        ('// mine\n{"a": 1}', "remove the comment"),
        ('{"a": {"b": 1, "b": 2}}', "'b' stands twice"),
        ('{"a": NaN}', "NaN"),
        ("[-Infinity]", "Infinity"),
        ('["\\ud83d"]', "no character"),
        pytest.param("9" * 5000, "too many digits", id="digits"),
        pytest.param("[" * 102 + "]" * 102, "nested", id="deep"),
        pytest.param("[" * 100_000, "nested", id="endless"),
    ],
)
def test_a_json_fault_is_named(refusal, text, cause):
    assert cause in refusal(text, read=read_json)


def test_an_escaped_emoji_is_one_character(saved):
    assert read_json(saved('"\\ud83d\\udc1c"')) == "🐜"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a = " + "[" * 5000, "nested"),
        ("a = " + "[" * 150 + "]" * 150, "nested"),
        ("a" + ".a" * 100_000 + " = 1", "nested"),
        ("a = " + "9" * 5000, "digits"),
        ("a = 0x" + "f" * 5000, "digits"),
    ],
    ids=range(5),
)
def test_endless_toml_is_refused(refusal, text, cause):
    assert cause in refusal(text, "problem.toml")


@pytest.mark.parametrize(
    ("component", "message"),
    [
        ({"name": "B", "reliability": "high"}, "component 'B': reliability: must be a number, not 'high'"),
        ({"name": "B", "reliability": True}, "component 'B': reliability: must be a number, not true"),
        ({"name": "B", "reliability": float("nan")}, "component 'B': reliability: must be a finite number, not nan"),
        ({"name": "B", "relaibility": 1}, "component 'B': unknown key 'relaibility'; did you mean 'reliability'?"),
        ({"reliability": 1}, "component 1: the key 'name' is missing"),
        (3, "component 1: must be a table of keys and values, not 3"),
    ],
)
def test_a_schema_fault_is_placed_by_names(component, message):
    with pytest.raises(InputError) as caught:
        validate(Plant, {"subsystems": [{"name": "S2", "components": [component]}]})
    assert str(caught.value) == f"subsystem 'S2': {message}"


def test_true_is_no_number_inside_a_table_either():
    with pytest.raises(InputError, match="limits: must be a number, not true"):
        validate(Plant, {"subsystems": [], "limits": {"cost": True}})


@pytest.mark.parametrize(
    "data", [{"limits": {"subsystems": 1}}, {"subsystems": [{"name": "S", "components": [], "limits": {}}]}]
)
def test_a_key_under_the_wrong_heading_is_sent_to_the_top(data):
    with pytest.raises(InputError, match="belongs at the top of the file"):
        validate(Plant, data)
