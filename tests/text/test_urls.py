import pytest

from planning.text.urls import redact, redact_url


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("postgresql://ann:s3cret@db:5432/erp", "postgresql://ann:***@db:5432/erp"),
        ("mysql://ann@corp:p@ss/w:rd@db/erp", "mysql://ann@corp:***@db/erp"),
        ("No mysql://ann:two words@db/erp here", "No mysql://ann:***@db/erp here"),
        ("No mysql://ann:2024 Summer!@db/erp here", "No mysql://ann:***@db/erp here"),
        (
            "No postgresql://db/erp?password=ab;c=d&e here",
            "No postgresql://db/erp?password=*** here",
        ),
        ("UID=ann;PWD=a;b;DSN=erp", "UID=ann;PWD=***;DSN=erp"),
        ("redis://:s3cret@cache", "redis://:***@cache"),
        ("postgresql://db/erp?password=s3cret&port=1", "postgresql://db/erp?password=***&port=1"),
        ("host=db password='two words' user=ann", "host=db password=*** user=ann"),
        ("UID=ann;PWD={a;b};DSN=erp", "UID=ann;PWD=***;DSN=erp"),
        ("mssql:///?odbc_connect=PWD%3Ds3cret%3B", "mssql:///?odbc_connect=PWD%3D***"),
        ("s3://bucket/runs?secret_key=s3cret", "s3://bucket/runs?secret_key=***"),
    ],
)
def test_passwords_are_hidden(text, expected):
    assert redact(text) == expected


@pytest.mark.parametrize(
    "text", ["sqlite:///erp.db", "postgresql://ann@db:5432/erp", "http://db:80/x, says ann@corp"]
)
def test_text_without_a_password_is_unchanged(text):
    assert redact(text) == text


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("postgresql://ann:2024/25 x@db/erp", "postgresql://ann:***@db/erp"),
        ("postgresql://db/erp?password=a b&c&port=1", "postgresql://db/erp?password=***&port=1"),
        ("postgresql://ann:s3cret", "postgresql://ann:***"),
        ("ann:s3cret@db/erp", "ann:***@db/erp"),
        ("postgresql://[::1]:5432/erp", None),
        ("postgresql://ann@db:5432", None),
        ("sqlite:////data/erp.db", None),
    ],
)
def test_a_url_on_its_own_hides_more(url, expected):
    assert redact_url(url) == (expected or url)
