"""SQL splitting, database URLs, and the hiding of passwords."""

import sqlite3
from contextlib import closing
from urllib.parse import quote

from hypothesis import example
from hypothesis import strategies as st

from planning import SettingsError
from planning.sources.databases.lexing import split_at_as_of, without_comments
from planning.text.database_urls import parse_url
from planning.text.urls import HIDDEN, redact, redact_url, sqlite_url
from tests.fuzz.limits import capped, fuzzed, made_of

MARKS = ("'", '"', "`", "[", "]", "--", "#", "/*", "*/", "/*+", "$$", "$a$", "E'", "\\", "\n", " ")
SQL = made_of(*MARKS, ":as_of", "::", ";", "a", "$")
DIALECTS = st.sampled_from(["sqlite", "postgresql", "mysql", "mssql", "oracle"])
URLS = made_of(
    *(
        "postgresql://",
        "sqlite:///",
        "mysql+pymysql://",
        "s3://",
        "://",
        "me",
        "db",
        "5432",
        "[::1]",
    ),
    *(":", "@", "/", "?", "&", ";", "=", "%", "%00", "%40", "{", "'", " ", "password=", "PWD%3D"),
)


@example("postgresql", "/*" * 30_000)
@fuzzed(150, DIALECTS, SQL)
def test_splitting_any_query_loses_nothing(dialect, sql):
    with capped():
        assert ":as_of".join(split_at_as_of(sql, dialect)) == sql
        assert len(without_comments(sql, dialect)) <= len(sql)


TEXT = st.lists(st.sampled_from([*MARKS, ":as_of", "a"]), max_size=6).map("".join)
TERMS = st.one_of(
    st.just(":as_of"),
    TEXT.map(lambda text: "'{}'".format(text.replace("'", "''"))),
    TEXT.map(lambda text: "1 AS [{}]".format(text.replace("]", ""))),
    TEXT.map(lambda text: '2 AS "{}"'.format(text.replace('"', '""'))),
    TEXT.map(lambda text: "3 --{}\n".format(text.replace("\n", ""))),
    TEXT.map(lambda text: "4 /* {} */".format(text.replace("*/", "* /"))),
)


@fuzzed(100, st.lists(TERMS, min_size=1, max_size=5))
def test_a_split_query_means_to_sqlite_what_the_whole_one_does(terms):
    sql = f"SELECT {', '.join(terms)}"
    split = "'today'".join(split_at_as_of(without_comments(sql, "sqlite"), "sqlite"))
    with closing(sqlite3.connect(":memory:")) as database:
        expected = database.execute(sql, {"as_of": "today"}).fetchall()
        assert database.execute(split).fetchall() == expected


@fuzzed(150, URLS)
def test_any_text_is_a_url_or_is_refused(text):
    with capped():
        assert redact(text) == text or HIDDEN in redact(text)
        try:
            assert parse_url(text, "source").drivername
        except SettingsError as refusal:
            assert "source" in str(refusal)


SECRET = "¤"
PASSWORDS = st.text(st.sampled_from(f"{SECRET}2 @:/?&;#%!'\"{{}}[]\\"), min_size=1, max_size=8)
PLACES = st.sampled_from(["mysql://me:{}@db:3306/erp", "postgresql://db/erp?password={}&port=1"])


@fuzzed(200, PLACES, PASSWORDS)
def test_no_part_of_a_password_is_shown_or_taken_for_the_address(place, password):
    url = place.format(password + SECRET)
    assert SECRET not in redact_url(url)
    try:
        parsed = parse_url(url, "source")
    except SettingsError as refusal:
        assert SECRET not in str(refusal)
    else:
        assert (parsed.host, parsed.database) == ("db", "erp")
    escaped = parse_url(place.format(quote(password, safe="")), "source")
    assert (escaped.password or escaped.query["password"]) == password


@fuzzed(100, st.text(st.sampled_from("a/?%41#@:& é"), min_size=1))
def test_any_path_comes_back_from_its_url(path):
    assert parse_url(sqlite_url(path), "warehouse").database == path
