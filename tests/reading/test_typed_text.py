"""Encodings, and numbers as people type them."""

import pytest

from evidence.ledger.source import InputError
from evidence.reading.text import decode

BODY = "analyses: {a: {kind: allowables, method: normal, data: d.csv}}"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("부품,고장 형태\n모터,권선 단락\n", "cp949"),
        ("시편,강도(强度)\nA,950\n", "cp949"),
        ("Specimen,Temperature [℃]\n", "cp949"),
        ("Größe,20 °C,5 µm\n", "cp1252"),
    ],
)
def test_encodings_that_the_bytes_show(text, encoding):
    assert decode(text.encode(encoding), "f", None) == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("电机,绕组短路,失去动力\n", "gbk"),
        ("Item,Risk\nMotor,高\nWing,低\n", "gbk"),
        ("部品,故障モード\n", "euc_jp"),
        ("部品,故障モード\n", "shift_jis"),
        ("Деталь,Отказ двигателя\n", "cp1251"),
    ],
)
def test_other_encodings_are_asked_for(text, encoding):
    with pytest.raises(InputError, match="encoding: "):
        decode(text.encode(encoding), "f", None)
    assert decode(text.encode(encoding), "f", encoding) == text


def test_a_file_with_no_setting_is_not_told_to_use_one():
    with pytest.raises(InputError, match=r"save it as UTF-8$"):
        decode("电机绕组短路".encode("gbk"), "package.yaml")


@pytest.mark.parametrize("cell", ["９４０．０", "9.4 × 10²", "９.４Ｅ＋２", "940 MPa"])
def test_numbers_as_typed(check, cell):
    results = check(BODY, {"d.csv": f"Strength [MPa]\n{cell}\n950\n960\n970\n"})
    assert results.value("a.mean") == pytest.approx(955)


def test_the_mark_of_a_footnote_is_no_digit(refusal):
    assert "is not a number" in refusal(BODY, {"d.csv": "Strength [MPa]\n940¹\n950\n960\n"})


@pytest.mark.parametrize(
    "head",
    [
        "Specimen,Strength [MPa]\n-,-",
        "Specimen,Strength [MPa]\n[–],[–]",
        "Specimen,Strength\n—,MPa",
        "Specimen,Strength\n(-),(MPa)",
    ],
)
def test_a_row_of_units_with_dashes(check, head):
    results = check(BODY, {"d.csv": head + "\nA,940\nB,950\nC,960\nD,970\n"})
    assert (results.value("a.mean"), results.unit("a.mean")) == (955, "MPa")
