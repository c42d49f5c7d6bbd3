"""A sweep's CSV goes on after a spreadsheet, pandas or R has saved it again."""

import io
import re

import networkx as nx
import pandas as pd
import pytest

import antcolony


class Ring(antcolony.Colony):
    wide = antcolony.Setting(True)

    def __init__(self, **settings):
        super().__init__(nx.cycle_graph(7 if self.wide else 5), 0, 2, **settings)


def swept(path, seeds=1):
    vary = {"rho": [0.1 + 0.2, 0.125], "wide": [True, False]}
    return antcolony.sweep(Ring, vary, seeds=seeds, out=path, ticks=12, ants=5, workers=0)


def figures(result):
    return result.to_frame().drop(columns="seconds")


def frame(content):
    return pd.read_csv(io.BytesIO(content))


def saved(change=lambda table: table, **options):
    return lambda content: change(frame(content)).to_csv(**{"index": False} | options).encode()


FORMS = {
    "carriage returns": lambda content: content.replace(b"\r\n", b"\r"),
    "a line of spaces": lambda content: content + b"  \r\n",
    "spaces after commas": lambda content: content.replace(b",", b", "),
    "separators at the ends": lambda content: content.replace(b"\r\n", b",,\r\n"),
    "capitals": lambda content: content.replace(b"true", b"TRUE").replace(b"done", b"Done"),
    "pandas": saved(),
    "pandas' index": saved(index=True),
    "fifteen digits": saved(float_format="%.15g"),
    "semicolons": saved(sep=";", decimal=","),
    "quoted decimal commas": saved(decimal=","),
    "tabs": saved(sep="\t"),
    "R": saved(na_rep="NA"),
    "seeds with a point": saved(lambda table: table.astype({"seed": float})),
    "headings as words": saved(lambda table: table.rename(columns=lambda name: name.replace("_", " ").title())),
    "another order": saved(lambda table: table.iloc[:, ::-1]),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_file_that_was_saved_again_goes_on(form, tmp_path):
    swept(path := tmp_path / "rows.csv")
    path.write_bytes(content := FORMS[form](path.read_bytes()))
    assert swept(path).document["counts"]["resumed"] == 4
    assert path.read_bytes() == content
    assert swept(path, 2).document["counts"]["resumed"] == 4
    again = swept(path, 2)
    assert again.document["counts"]["resumed"] == len(frame(path.read_bytes())) == 8
    pd.testing.assert_frame_equal(figures(again), figures(swept(None, 2)))


def test_a_column_of_notes_is_kept(tmp_path):
    swept(path := tmp_path / "rows.csv")
    frame(path.read_bytes()).assign(notes="é, à ver").to_csv(path, index=False, sep=";", encoding="cp1252")
    swept(path, 2)
    assert frame(path.read_bytes()).notes.fillna("").tolist() == ["é, à ver"] * 4 + [""] * 4


def test_a_setting_that_only_the_file_varies_is_not_taken_for_notes(tmp_path):
    settings = {"seeds": 1, "out": tmp_path / "rows.csv", "method": "exact", "workers": 0}
    antcolony.sweep("gearbox", {"limit.cost": [40]}, **settings)
    with pytest.raises(antcolony.InputError, match=re.escape("which varies limit.cost;")):
        antcolony.sweep("gearbox", **settings)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (saved(lambda table: table.assign(trips="#DIV/0!")), "line 2: .* its trips is '#DIV/0!'"),
        (saved(lambda table: table.assign(trips="1,250")), "line 2: .* its trips is '1,250'"),
        (saved(lambda table: table.assign(status="ok")), "line 2: .* its status is 'ok'"),
        (saved(lambda table: table.assign(Trips=1)), "two columns named 'trips'"),
        (lambda content: b"My runs\n" + content, "its first line has no heading 'seed'"),
    ],
)
def test_what_cannot_be_read_is_named_and_left_alone(spoil, message, tmp_path):
    swept(path := tmp_path / "rows.csv")
    path.write_bytes(content := spoil(path.read_bytes()))
    with pytest.raises(antcolony.InputError, match=message):
        swept(path, 2)
    assert path.read_bytes() == content
