import math
from pathlib import Path

import pytest

import antcolony
from environments.errors import InputError
from scenarios.registry import build_problem

CLEAN = "subsystem,component,reliability,cost,weight,min,max\nP,A,0.9,1.5,3,1,4\nP,B,0.93,2,4,1,4\nV,A,0.99,1,2,2,3\n"


@pytest.fixture
def load(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "parts.csv").write_bytes(text.encode(encoding))
        return antcolony.load(tmp_path / "parts.csv").source

    return read


def test_the_fyffe_table_is_the_fyffe_problem():
    table = antcolony.load(Path(__file__).parents[2] / "data" / "fyffe.csv")
    assert table.source["subsystems"] == antcolony.load("fyffe").source["subsystems"]
    assert table.goals.objectives == ("reliability", "cost")


@pytest.mark.parametrize(
    "text",
    [
        "Peças\n\nSubsistema;Componente;Confiabilidade;Custo (R$);Peso;Mínimo;Máximo;Observações\n"
        "P;A;90%;1,5;3;1;4;já comprado\n;B;93%;2;4;;;\n\nV;A;99%;1;2;2;3;\n",
        "MAX,Weight [kg],Part,Supplier,Stage,Price,Min,Reliability (%)\n"
        "4,3,A,Acme,P,1.5,1,90\n3,2,A,Acme,V,1,2,99\n4,4,B,Bolt,P,2,1,93\n",
        "subsystem,component,reliability,cost,weight,min,max\n"
        "P,,,,,1,4\n,A,0.9,1.5,3,,\n,B,0.93,2,4,,\nV,,,,,2.0,3.0\n,A,0.99,1,2,,\n",
    ],
)
def test_other_ways_of_writing_it_give_the_same_problem(load, text):
    assert load(text, "cp1252") == load(CLEAN)


def test_lives_units_and_standby(load):
    data = load(
        "subsystem;component;MTTF (years);lambda (FIT);shape;scale;Power (W);max;need;mix;spares;switch;mission\n"
        "P;A;2;;;;5;4;2;não;Cold;99%;1,5 days\n;B;;500;;;6;;;;;;\nV;A;;;1,5;30 d;7;2;;;;;\n"
    )
    pumps, valves = data["subsystems"]
    assert data["mission"] == 36
    assert [pumps[key] for key in ("need", "mix", "spares", "switch")] == [2, False, "standby", 0.99]
    assert pumps["components"] == [
        {"name": "A", "mttf": 17_520, "power": 5},
        {"name": "B", "failure_rate": 5e-7, "power": 6},
    ]
    assert valves["components"] == [{"name": "A", "weibull": {"shape": 1.5, "scale": 720}, "power": 7}]


def test_a_row_of_units_counts_as_part_of_the_headings(load):
    text = "subsystem,component,mttf,cost,max,mission\n,,years,R$,-,[d]\nP,A,2,1,3,2\n"
    data = load(text)
    (pumps,) = data["subsystems"]
    assert (data["mission"], pumps["components"][0]["mttf"]) == (48, 17_520)
    with pytest.raises(InputError, match=r"row 2, column 'mttf \(h\)': the unit 'years' differs"):
        load(text.replace("mttf", "mttf (h)"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.93", "93", r"row 3, column 'reliability': .*did you mean 0\.93"),
        ("0.93", "", "row 3, column 'reliability': the cell is empty"),
        ("0.93,2", "0.93,", "row 3, column 'cost': the cell is empty"),
        ("0.93,2", "0.93,two", "row 3, column 'cost'"),
        ("2,4,1,4", "2,4,1,5", "row 3, column 'max': 5 differs from row 2"),
        ("2,2,3", "2,2,", "row 4, column 'max': 'V' has no max"),
        ("2,2,3", "2,4,3", "row 4, column 'min': 4 is above the max"),
        ("2,2,3", "2,2,3.5", "row 4, column 'max': .*whole number"),
        ("P,B", "P,A", "row 3, column 'component': .*already has"),
        ("P,B", "p,B", "row 3, column 'subsystem': .*spell them alike"),
        ("P,A,0.9,1.5,3,1,4\nP,", "P's,A,0.9,1.5,3,1,4\nP’s,", "row 3, column 'subsystem': .*spell them alike"),
        ("P,A", ",A", "row 2, column 'subsystem': the cell is empty"),
        ("max", "most", "needs a column 'max'"),
        ("reliability", "mttf", 'row 2: mttf needs a "mission"'),
    ],
)
def test_faults_name_their_row_and_column(load, old, new, message):
    with pytest.raises(InputError, match=message):
        load(CLEAN.replace(old, new))


@pytest.mark.parametrize("unit", ["ppm", "x10^-3", "1e-6", "per cent"])
def test_a_scale_in_the_heading_of_a_chance_is_refused(load, unit):
    with pytest.raises(InputError, match="is not understood"):
        load(CLEAN.replace("reliability", f"unreliability ({unit})"))
    assert load(CLEAN.replace("reliability", "reliability (10 years)")) == load(CLEAN)


def test_two_currencies_are_not_added_up(load):
    with pytest.raises(InputError, match=r"row 3, column 'cost': it is in R\$, and an earlier row is in US\$"):
        load(CLEAN.replace("1.5", "US$ 1.5").replace("0.93,2", "0.93,R$ 2"))


def test_a_missing_chance_names_every_heading_that_would_do(load):
    with pytest.raises(InputError, match=r"needs a column 'reliability' \(or .*mttf"):
        load(CLEAN.replace("reliability", "quality"))


def test_unavailability_is_the_complement_of_availability(load, tmp_path):
    load("subsystem,component,unavailability,max\nP,A,0.01,2\n")
    problem = antcolony.load(tmp_path / "parts.csv")
    assert problem.goals.named(problem.assess({"P": {"A": 2}}))["unavailability"] == pytest.approx(1e-4)


def test_units_as_data_sheets_write_them(load):
    data = load('subsystem,component,lambda (failures/h),cost,max,mission\nP,A,1e-5,"1,250.00",3,"1,200 meses"\n')
    assert (data["mission"], data["subsystems"][0]["components"][0]["failure_rate"]) == (1200 * 730, 1e-5)


@pytest.mark.parametrize(
    ("headings", "cells", "note"),
    [
        ("mttf (years),mission", "20,5", "'mission' is read in hours"),
        ("mttf,mission", "20 years,5", "'mission' is read in hours"),
        ("mttf,mission,Min spaces", "20,5,1", "'Min spaces' is read as a resource. If it gives min"),
        ("mttf,mission,Comment", "20,5,voted 2oo3", "'Comment' is read as notes, though it says 'voted 2oo3'"),
        ("mttf,mission,Configuration,Function", "20,5,flanged,standby generator", ""),
        ("mttf (h),mission", "20,5", ""),
    ],
)
def test_a_doubtful_reading_is_pointed_out(load, caplog, headings, cells, note):
    load(f"subsystem,component,max,{headings}\nP,A,2,{cells}\n")
    assert note in caplog.text and len(caplog.records) == bool(note)


COLD = math.exp(-0.876) * 1.876


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("voting,reliability,min,max", "2oo3,0.9,3,3", 0.972),
        ("k-out-of-n,reliability,min,max", "2,0.9,3,3", 0.972),
        ("vote,reliability", "2 of 3,0.9", 0.972),
        ("need,reliability,max", "2ooN,0.9,3", 0.972),
        ("Logic,reliability,max", "2-out-of-3,0.9,3", 0.972),
        ("Qty,lambda (FIT),mission (years),max", "40,100,10,1", math.exp(-0.3504)),
        ("MTTF (h),Configuration,mission,max", "10000,cold standby,8760,2", COLD),
        ("MTTF (h),Standby,mission,max", "10000,cold,8760,2", COLD),
        ("MTTF (h),Architecture,mission,max", "10000,1oo2 (cold standby),8760,2", COLD),
        ("MTTF (h),Redundancy,mission,max", "10000,hot standby,8760,2", 1 - (1 - math.exp(-0.876)) ** 2),
        ("MTTF (h),Repair time (h),max", "5000,24,1", 5000 / 5024),
        ("MTBF (h),MTTR hours,max", "5000,24,1", 5000 / 5024),
        ("mtbf_years,mttr_days,max", "1,1,1", 365 / 366),
        ("Failure rate (per 10^6 h),mission,max", "12,8760,1", math.exp(-0.10512)),
        ("Failures per million hours,mission,max", "12,8760,1", math.exp(-0.10512)),
        ("Failure rate per 10^6 hours,mission,max", "12,8760,1", math.exp(-0.10512)),
        ("reliability,SIL,Typical failure,max", "0.9,SIL 2 capable,leak,1", 0.9),
        ("FIT,mission,max", "12000,8760,1", math.exp(-0.10512)),
        ("AFR,mission,max", "1.5%,8760,1", math.exp(-0.015)),
        ("AFR (%),mission,max", "1.5,8760,1", math.exp(-0.015)),
        ("Failure rate (%/year),mission,max", "1.5,8760,1", math.exp(-0.015)),
        ("Failure rate (%/year),mission,max", "1.5%,8760,1", math.exp(-0.015)),
        ("β,η,mission,max", "2,1000,500,1", math.exp(-0.25)),
        ("β,reliability,max", "10%,0.9,2", 0.9**0.1 * (1 - (1 - 0.9**0.9) ** 2)),
        ("On demand,reliability,max", "0.05,0.9,1", 0.855),
    ],
)
def test_the_fields_terms_are_read_with_their_meaning(load, headings, cells, expected):
    problem = build_problem(load(f"subsystem,component,cost,{headings}\nS,P,1,{cells}\n"))
    fullest = antcolony.solve(problem, method="exact").solutions[-1]["values"]
    assert fullest["reliability"] == pytest.approx(expected, rel=1e-12)
    assert fullest.keys() <= {"reliability", "unreliability", "availability", "unavailability", "cost"}


@pytest.mark.parametrize(
    ("headings", "cells", "message"),
    [
        ("lambda,beta,DC,proof test interval (h)", "2e-6,10%,60%,8760", "periodic tests"),
        ("lambda,DC", "2e-6,60%", "'DC' is a matter of diagnostics.*periodic tests"),
        ("reliability,PFD", "0.9,0.01", "'PFD' is a probability of failure on demand"),
        ("reliability,SIL", "0.9,2", "'SIL' is a safety integrity level"),
        ("reliability,Test interval", "0.9,yearly", "periodic tests"),
        ("reliability,Rate (FIT)", "0.9,100", "is a failure rate"),
        ("reliability,MTBF", "0.9,100", "both say how reliable"),
        ("mttf,MTBF", "90,100", "'MTBF' is a failure rate or a mean life"),
        ("reliability,No. of parts", "0.9,4", "is a number of parts"),
        ("mttf,Standby", "90,yes", "is a kind of redundancy"),
        ("mttf,Configuration", "90,warm standby", "row 2, column 'Configuration'.*not understood"),
        ("reliability,Logic", "0.9,2oo3D", "'2oo3D' is not understood"),
        ("reliability,on demand", "0.9,\nS,,,,,,0.2", "row 3, column 'component': .*'on demand'"),
        ("reliability,vote", "0.9,2oo4", "it has 4 units, and max is 3"),
        ("reliability,vote,need", "0.9,2oo3,1", "differs from 'need'"),
        ("Failure rate", "1.5%", "per what"),
        ("Failure rate (%)", "1.5", "per what"),
        ("mttf,mttr", "50000,\nS,Q,1,3,,500,8", "has an availability and 'P' a reliability"),
    ],
)
def test_or_else_they_are_refused(load, headings, cells, message):
    with pytest.raises(InputError, match=message):
        load(f"subsystem,component,cost,max,mission,{headings}\nS,P,1,3,8760,{cells}\n")


def test_the_summary_and_the_result_say_how_each_column_was_read(load, tmp_path):
    load("Stage,Part,Qty,MTBF (years),Power (W),Supplier,max,mission\nS,P,2,5,7,Acme,2,1 year\n")
    result = antcolony.solve(antcolony.load(tmp_path / "parts.csv"), method="exact")
    roles = ["subsystem", "component", "quantity", "mttf [years]", "a resource", "notes", "max", "mission"]
    assert [reading.partition(" as ")[2] for reading in result.document["readings"]] == roles
    assert "'Qty' as quantity" in repr(result)


def test_a_cell_may_give_the_structure(load):
    table = "subsystem,component,reliability,max,structure\nA,x,0.9,1,{}\nB,x,0.9,1,\n"
    assert load(table.format("A | B"))["structure"] == "A | B"
    assert "structure" not in load(table.format("steel"))


def test_a_structure_in_other_words_is_not_taken_for_a_note(load):
    table = "subsystem,component,reliability,max,structure\nA,x,0.9,1,{}\nB,x,0.9,1,\n"
    assert load(table.format('"AtLeast(1, A, B)"'))["structure"] == "AtLeast(1, A, B)"
    assert "structure" not in load(table.format("ABS grade A"))
    for text in ("A or B", "A+B"):
        with pytest.raises(InputError, match="joined only by"):
            load(table.format(text))
