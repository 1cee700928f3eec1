"""Keep passwords out of logs, messages and tables, and paths whole in URLs."""

import re
from collections.abc import Iterable
from pathlib import PurePath

HIDDEN = "***"

_NAME = r"""(?:password|passwd|pwd|secret|token|signature|\bsig|[_-]key|apikey|accountkey)"""
_FLAGS = re.IGNORECASE | re.VERBOSE | re.DOTALL
_SOME = "{0,2048}"
"""How far to look for the end of a password. With no bound, a long text takes quadratic time."""
_QUOTED = rf"""\{{ (?:[^}}]|\}}\}}){_SOME}+ \}} | '(?:[^'\\]|\\.){_SOME}+' | "[^"]{_SOME}+" """

# People paste passwords that hold `@`, `/`, `;`, `&` or a space unescaped.
_IN_TEXT = (
    # Figures before a slash are a port, unless an `@` follows within the word.
    rf""":/{{1,2}} [^\s:/]*+ : (?= [^@\n]{_SOME}+ @ )
        ( \S{_SOME} | (?![0-9]+/) [^@]*+ (?:@\S{_SOME})? ) (?=@)""",
    rf"[?&] \w{{0,32}}? {_NAME} = ( (?: (?!&\w+=) \S )+ )",
    rf"{_NAME} (?:\s?=\s?|%3D) ( {_QUOTED} | (?: (?![&;]\w+=) \S )+ )",
)
_IN_URL = (
    r"^ (?:[\w+:.-]+://)?+ [^:]*+ : (.*) @",
    r"^ [\w+]+:// [^:/@\[]*+ : (?![0-9]*+(?:[/?]|$)) ([^@]*+) $",  # The host was left out.
    rf"[?&] \w{{0,32}}? {_NAME} = ( (?: (?!&\w+=) . )+ )",
    *_IN_TEXT,
)


def redact(text: object) -> str:
    """The text with every password hidden, be it in `user:password@` or in `password=...`."""
    return _without(_IN_TEXT, str(text))


def redact_url(url: str) -> str:
    """As `redact`, for a URL on its own, in which a space cannot be the end of a password."""
    return _without(_IN_URL, url)


def sqlite_url(path: PurePath | str) -> str:
    """The URL of a SQLite file, whatever its name holds."""
    return "sqlite:///" + str(path).replace("%", "%25").replace("?", "%3F")


def _without(patterns: Iterable[str], text: str) -> str:
    """Hide whatever the group of any pattern matches. Matches may overlap."""
    found = (match for pattern in patterns for match in re.finditer(pattern, text, _FLAGS))
    kept: list[str] = []
    done = 0
    for start, end in sorted(match.span(1) for match in found):
        if start > done or not kept:
            kept.append(text[done:start] + HIDDEN)
        done = max(done, end)
    return "".join(kept) + text[done:]
