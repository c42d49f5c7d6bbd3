import pytest

from scenarios.files.headers import read_table
from scenarios.files.layouts import Layout
from scenarios.loading import open_target

CLEAN = 'source,target,length\n007,"A, x",1.5\n"A, x",São João,1234.25\nSão João,NA,2\n'
EDGES = [("007", "A, x", 1.5), ("A, x", "São João", 1234.25), ("São João", "NA", 2.0)]
EUROPEAN = "source;target;length\n007;A, x;1,5\nA, x;São João;1.234,25\nSão João;NA;2\n"
HEADER, BODY = CLEAN.split("\n", 1)
FORMS = {
    "clean": CLEAN,
    "semicolons and decimal commas": EUROPEAN,
    "Brazilian Excel": EUROPEAN.replace("source;target;length", "Origem;Destino;Distância").encode("cp1252"),
    "Excel's Unicode text": EUROPEAN.replace(";", "\t").replace("\n", "\r\n").encode("utf-16"),
    "bars": EUROPEAN.replace(";", "|"),
    "sep line": "sep=;\n" + EUROPEAN,
    "sep line with its own delimiter": '\ufeff"sep=~"\r\n' + EUROPEAN.replace(";", "~"),
    "quoted decimal comma": CLEAN.replace("1.5", '"1,5"'),
    "other names": f" FROM , To ,Weight\n{BODY}",
    "unit in a heading": f"From_Node,to node,Length (km)\n{BODY}",
    "other order": 'length,target,source\n1.5,"A, x",007\n1234.25,São João,"A, x"\n2,NA,São João\n',
    "title": f"Roads, 2024; the north side\n\nexported,today\n{CLEAN}",
    "empty rows": f"\n,,\n{HEADER}\n  \n{BODY},,\n\n",
    "empty columns": "".join(f";{line.replace(';', ';;', 1)};;\n" for line in EUROPEAN.splitlines()),
    "notes": f"{HEADER},remarks\n" + BODY.replace("1.5", '1.5,"old,\nnarrow"').replace("2\n", "2,12\n"),
    "notes under no heading": CLEAN.replace("1.5", "1.5,old road"),
    "comments": f"# roads\n{HEADER}\n# north, then south\n{BODY}#end\n",
    "header repeated": CLEAN.replace("1.5\n", f"1.5\n{HEADER}\n"),
    "spaces after commas": CLEAN.replace(',"', ', "').replace(",1", ", 1"),
    "pandas index": "".join(f"{number or ''},{line}\n" for number, line in enumerate(CLEAN.splitlines())),
    "one accent apart": CLEAN.replace("ão", "a\u0303o", 1),
    "one no-break space": CLEAN.replace("São João", "São\xa0João\u200b", 1),
}
AMOUNTS = Layout("amounts", {"name": (), "amount": ()}, required=("name", "amount"), labels=("name",))


def amounts(path):
    table = read_table(path, [AMOUNTS])
    return [row.value(table.columns["amount"]) for row in table.rows]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_files_edges(edges, form):
    assert edges(FORMS[form]) == EDGES


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["93%", "93,1 %", "1e-3", "1,5E+3", ",5", "+2", "−2"], [0.93, 0.931, 0.001, 1500, 0.5, 2, -2]),
        (["R$ 1.234,50", "12 €", "1\xa0234,5", "1'234,5"], [1234.5, 12, 1234.5, 1234.5]),
        (["0,93", "1,234"], [0.93, 1.234]),
        (["0.93", "1.234"], [0.93, 1.234]),
        (["1,234.5", "12,000"], [1234.5, 12_000]),
        (["1.234.567", "12.000", "1,234"], [1_234_567, 12_000, 1.234]),
    ],
)
def test_numbers_as_spreadsheets_write_them(saved, cells, numbers):
    assert amounts(saved("name;amount\n" + "".join(f"a;{cell}\n" for cell in cells))) == numbers


@pytest.mark.parametrize(
    ("first", "second"), [("7", "1,234"), ("7", "1.234"), ("0.5", "1,234"), ("0,5", "1.234"), ("0,5\nb;a;0.5", "1,234")]
)
def test_an_ambiguous_number_is_refused_with_both_meanings(refusal, first, second):
    message = refusal(f"from;to;length\na;b;{second}\nb;c;{first}\n")
    assert message.startswith("row 2, column 'length'") and "1234 or 1.234" in message


def test_with_commas_between_cells_a_point_is_decimal_and_a_comma_is_ambiguous(edges, refusal):
    assert edges("from,to,length\na,b,1.234\n") == [("a", "b", 1.234)]
    assert "ambiguous" in refusal('from,to,length\na,b,"1,234"\n')


def test_a_percent_sign_in_the_heading_counts_once(saved):
    assert amounts(saved("name,amount (%)\na,93\nb,95%\n")) == [0.93, 0.95]
    with pytest.raises(ValueError, match=r"could mean 93% or 0\.93%"):
        amounts(saved("name,amount (%)\na,0.93\n"))


@pytest.mark.parametrize("cell", ["-1", "NaN", "inf", "", "n/a", "#DIV/0!", "1e999", "1_000", "1.2.3", "5 km", "TRUE"])
def test_a_bad_length_is_refused_with_row_and_column(refusal, cell):
    assert refusal(f"Roads\n\nfrom,to,Length\na,b,1\nb,c,{cell}\n").startswith("row 5, column 'Length': ")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("from,to\n", "no rows under the header"),
        ("a,b,c\nb,c,d\n", "no row names the columns"),
        ("from,length\na,1\n", "row 1: an edge list needs a column 'target'"),
        ('"from,to,length"\n"a,b,1"\n', "row 1: all the headings are in one cell"),
        ("from,to\na,\n", "row 2, column 'to': the cell is empty"),
        ("from,to,distance,cost\na,b,1,2\n", "'distance' and 'cost' could each be"),
        ("from,to,length,Length\na,b,1,2\n", "'length' and 'Length' could each be"),
        ("from,to,cost\na,b,$1\nb,c,2\nc,d,€3\n", "row 4, column 'cost': it is in €, and an earlier row is in $"),
        ("from,to,minutes\na,b,3 min\n", "column 'minutes': '3 min' is not a number"),
        ("from,to\na,b,3\n", "row 2: '3' in column 3 is under no heading"),
        ("from,to,length\na,b,1,5\n", "row 2: '5' in column 4 is under no heading"),
        ("from,to,length,notes\na,b,1,5,old\n", "row 2: 'old' in column 5 is under no heading"),
        ("from,to\nA, x,b\n", "holds a comma in quotes"),
        ('from,to\na,b\n"b,c\nc,d\n', "row 3: a quote is opened and not closed"),
        ('from,to\n"a,b\nb,c\n"c",d\n', "row 2: a quote is opened and not closed"),
    ],
)
def test_a_faulty_table_is_refused_with_its_cause(refusal, text, cause):
    assert cause in refusal(text)


def test_without_a_length_column_every_length_is_one(edges):
    assert edges("id,from,to,road\n1,#1,b,old\n2,b,c,new\n") == [("#1", "b", 1.0), ("b", "c", 1.0)]


def test_length_wins_over_weight_and_parallel_edges_are_kept(edges):
    assert edges("from,to,weight,length\na,b,9,1\nb,a,9,2\n") == [("a", "b", 1.0), ("a", "b", 2.0)]
    assert edges("from,to\na,b\nb,a\n", directed=True) == [("a", "b", 1.0), ("b", "a", 1.0)]


def test_gephis_type_column_says_which_edges_are_one_way(saved):
    text = "Source,Target,Type,Id,Label,timeset,Weight\na,b,Directed,0,,,2\nb,c,Undirected,1,,,3\n"
    assert list(open_target(saved(text)).edges(data="length")) == [("a", "b", 2), ("b", "c", 3), ("c", "b", 3)]
    assert not open_target(saved(text.replace(",Directed", ",Undirected"))).is_directed()


def test_two_numeric_columns_with_one_name_are_refused(saved):
    with pytest.raises(ValueError, match="'volume' and 'Volume' have one name"):
        _ = read_table(saved("name,amount,volume,Volume\na,1,2,3\n"), [AMOUNTS]).extras


def test_a_last_row_is_left_out_as_a_total_only_if_it_adds_up(saved, edges):
    assert amounts(saved("name,amount\na,1\nb,2\nTotal,3\n")) == [1, 2]
    assert amounts(saved("name,amount\na,1\nb,2\nTotal,4\n")) == [1, 2, 4]
    assert edges("from,to,length\na,b,1\ntotal,c,1\n") == [("a", "b", 1), ("total", "c", 1)]


def test_nodes_that_look_alike_stay_apart_and_are_pointed_out(edges, caplog):
    assert len(edges("from,to\na,A\n007,7\n")) == 2 and "two nodes" not in caplog.text
    assert edges("from,to\nOld Mill,old mill.\n") == [("Old Mill", "old mill.", 1)]
    assert "'Old Mill' and 'old mill.' are read as two nodes" in caplog.text


def test_fifty_rows_of_titles_are_skipped(edges):
    assert edges("title\n" * 50 + CLEAN) == EDGES


def test_directions_are_never_dropped_silently(saved, caplog):
    with pytest.raises(ValueError, match="row 3, column 'Type': the cell is empty"):
        open_target(saved("Source,Target,Type\na,b,Directed\nb,c,\n"))
    assert not open_target(saved("u,v,oneway,length\n1,2,True,5\n")).is_directed()
    assert "'oneway' is not read" in caplog.text


def test_a_cell_may_be_as_long_as_a_streets_geometry(saved):
    line = f"LINESTRING ({', '.join(['0.12345 0.12345'] * 10_000)})"
    graph = open_target(saved(f'from,to,length,geometry\na,b,2,"{line}"\n'))
    assert len(line) > 131_072 and graph.edges["a", "b", 0] == {"length": 2, "geometry": line}
