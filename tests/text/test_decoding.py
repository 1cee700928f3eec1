import pytest

from planning.errors import InputError
from planning.text.decoding import decode

TEXT = 'name = "Crème brûlée, Größe 5 m³ – 3 €"\n'


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_unicode_and_western_text_need_no_setting(encoding):
    assert decode(TEXT.encode(encoding), "a.toml") == TEXT


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Подшипник", "cp1251"),
        ("Łożysko", "cp1250"),
        ("ボルト", "cp932"),
        ("café", "mac_roman"),
        ("甘咀激", "gbk"),
    ],
)
def test_another_code_page_must_be_named(text, encoding):
    with pytest.raises(InputError, match=r"items\.csv .* input\.encoding"):
        decode(text.encode(encoding), "items.csv")
    assert decode(text.encode(encoding), "items.csv", encoding) == text


def test_a_named_code_page_leaves_unicode_files_alone():
    assert decode(TEXT.encode(), "a.toml", "cp1251") == TEXT


@pytest.mark.parametrize(
    "data",
    [TEXT.encode("utf-16")[:-1], "é".encode() + "é".encode("cp1252"), b"PK\x03\x04\0\0 a zip file"],
    ids=["cut short", "two encodings", "binary"],
)
def test_damaged_text_is_refused_by_name(data):
    with pytest.raises(InputError, match=r"items\.csv"):
        decode(data, "items.csv")


def test_a_stray_byte_is_located():
    with pytest.raises(InputError, match="stops being UTF-8 on line 3"):
        decode("é\nb\n".encode() + b"c\xff", "items.csv")
