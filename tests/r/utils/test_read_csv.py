"""Files as people save them give the clean result, or name the cause and the argument to pass."""

import gzip
import io

import pandas as pd
import pytest

from rcompat import InputWarning, chisq_test, read_csv, read_csv2, read_delim, table, xtabs

CLEAN = "région,dose,ill\nNone,0.5,TRUE\nSud,,FALSE\nN/A,2.5,NA\n"
EXPECTED = {
    "région": ["None", "Sud", "N/A"],
    "dose": [0.5, None, 2.5],
    "ill": [True, False, None],
}


def read(contents, **options):
    data = contents if isinstance(contents, bytes) else contents.encode()
    return read_csv(io.BytesIO(data), **options).to_dict("list")


def test_a_path_an_open_file_and_text(tmp_path):
    (path := tmp_path / "d.csv").write_text(CLEAN, encoding="utf-8")
    with path.open(encoding="utf-8") as file:
        frames = [read_csv(path), read_csv(str(path)), read_csv(file), read_csv(text=CLEAN)]
    frames.append(read_csv2(text=CLEAN.replace(",", ";").replace(".", ",")))
    frames.append(read_delim(text=CLEAN.replace(",", "\t"), check_names=False))
    assert [frame.to_dict("list") for frame in frames] == [EXPECTED] * 6
    assert list(map(str, frames[0].dtypes)) == ["string", "Float64", "boolean"]


def test_the_level_none_is_counted():
    cells = {"None": (30, 20), "Mild": (9, 21), "Severe": (10, 22)}
    rows = (f"{pain},a\n" * a + f"{pain},b\n" * b for pain, (a, b) in cells.items())
    counts = xtabs("~ pain + arm", read_csv(text="pain,arm\n" + "".join(rows)))
    assert (counts.sum(), round(chisq_test(counts).p_value, 6)) == (112, 0.007822)


@pytest.mark.parametrize("factors", [False, True])
def test_gaps_survive_a_comparison(factors):
    d = read_csv(text="x,g\n1,a\n,b\n-1,NA\n2,C\n", stringsAsFactors=factors)
    assert (table(d.x > 0).tolist(), table(d.g == "a").tolist()) == ([1, 2], [2, 1])
    assert table(d.g).rownames == ["a", "b", "C"]
    assert isinstance(d.g.dtype, pd.CategoricalDtype) == factors


@pytest.mark.parametrize(
    "contents",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        gzip.compress(CLEAN.encode(), mtime=0),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.strip(),
        f"\n{CLEAN}\n\n",
        f"sep=,\n{CLEAN}",
    ],
)
def test_forms_that_give_the_clean_result(contents):
    assert read(contents) == EXPECTED


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("contents", "fix"),
    [
        (CLEAN.encode("cp1252"), {"fileEncoding": "CP1252"}),
        (CLEAN.encode("utf-16-le"), {"fileEncoding": "UTF-16LE"}),
        (CLEAN.replace(",", ";"), {"sep": ";"}),
        (CLEAN.replace(",", "\t"), {"sep": "\t"}),
        ("sep=;\n" + CLEAN.replace(",", ";"), {"sep": ";"}),
        (f"Results\n\n{CLEAN}", {"skip": 2}),
        (f"Results,,\n,,\n{CLEAN}", {"skip": 2}),
        (f"{CLEAN},,\n,,\n", {"nrows": 3}),
        (f"{CLEAN}Total,3,\n", {"nrows": 3}),
        (CLEAN.replace(",,", ",.,"), {"na_strings": ["NA", "."]}),
        (CLEAN.replace("0.5", '"0,5"').replace("2.5", '"2,5"'), {"dec": ","}),
        (CLEAN.replace(",", ", "), {"strip_white": True}),
    ],
)
def test_forms_whose_message_names_the_argument_that_mends_them(contents, fix):
    with pytest.raises((InputWarning, ValueError)) as caught:
        read(contents)
    [(name, value)] = fix.items()
    assert f"{name}={value!r}" in str(caught.value).replace('"', "'")
    assert read(contents, **fix) == EXPECTED


def test_where_r_misreads_in_silence():
    with pytest.warns(InputWarning, match="ends in a separator"):
        assert read("a,b\n1,2,\n3,4,\n") == {"a": [1, 3], "b": [2, 4]}
    with pytest.warns(InputWarning, match='line 2 has a " that is not closed'):
        assert read('a,b\n5" nail,1\n6" nail,2\n')["a"] == ['5" nail', '6" nail']
    with pytest.raises(ValueError, match="line 9 has 3 fields, and not 2"):
        read("a,b\n" + "1,2\n" * 6 + "\n1,2,3\n")
    with pytest.warns(InputWarning, match="line 3 has 1 field, and not 2"):
        assert read("a,b\n1,2\n3\n") == {"a": [1, 3], "b": [2, None]}
    with pytest.warns(InputWarning, match="only F"):
        assert read("sex,n\nF,1\n")["sex"] == [False]
    with pytest.warns(InputWarning, match="header=False"):
        read("1,2\n3,4\n")
    with pytest.warns(InputWarning, match="line 3 repeats the header"):
        read("a,b\nx,y\na,b\n")


def test_files_that_only_look_odd_get_no_warning():
    assert read("name\nSmith; J\nLee; K\n") == {"name": ["Smith; J", "Lee; K"]}
    assert read("id,a,b,c\nP1,1,Inf,x\nP2,,,\n")["b"] == [float("inf"), None]


def test_a_long_column_of_distinct_values_keeps_its_gaps():
    rows = "".join(f"{row},P{row}\n" for row in range(20_000))
    d = read_csv(text=f"n,code\n{rows}NA,NA\n7,P7\n", stringsAsFactors=True)
    assert (d.n.sum(), d.isna().sum().tolist()) == (199_990_007, [1, 1])
    assert (d.code == "P7").sum() == 2


def test_the_other_arguments():
    text = '# note\nid  n "a b"\n 007 1 "x # y" # note\n'
    classes = {"id": "character", "n": "NULL"}
    assert read(text, sep="", comment_char="#", colClasses=classes) == {
        "id": ["007"],
        "a.b": ["x # y"],
    }
    assert read("a\n1\n\n", blank_lines_skip=False, col_names="z") == {"z": [1, None]}
    with pytest.warns(InputWarning, match="filled"):
        assert read("1\n", header=False, col_names=["a", "b"]) == {"a": [1], "b": [None]}
    assert read("a,b\n") == {"a": [], "b": []}
    assert read_csv(text="n,g\n1,x\n", row_names="g").to_dict() == {"n": {"x": 1}}
    assert read("n\n1,5\n1,6\n", row_names=None) == {"row.names": ["1", "1"], "n": [5, 6]}


@pytest.mark.parametrize(
    ("contents", "options", "message"),
    [
        ("", {}, "no lines"),
        ("a\n1\n", {"skip": 5}, "after skip=5"),
        (b"PK\x03\x04", {}, "read_excel"),
        (b"\x1f\x8b\x08", {}, "damaged"),
        ("a,b\n1\n", {"fill": False}, "line 2 has 1 field"),
        ("a\nx\n", {"colClasses": "numeric"}, "it has 'x'"),
        ("a,b\nx,1\nx,2\n", {"row_names": 1}, "distinct"),
        ("a,b\nx,1\n", {"row_names": 0}, "from 1"),
        ("a\n", {"sep": "::"}, "one ASCII symbol"),
        ("a\n", {"fileEncoding": "klingon"}, "not a known encoding"),
        ("a," * 20_000 + "a\n", {}, "limit of 20,000 columns"),
        ("a\n" + "x" * 1_000_001, {}, "line 2 has a field of 1,000,001 bytes"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(contents, options, message):
    with pytest.raises(ValueError, match=message):
        read(contents, **options)
