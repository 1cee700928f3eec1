"""Keep passwords out of logs, messages and tables."""

import re

HIDDEN = "***"

# People paste passwords that hold `@`, `/` or a space unescaped. A port is no password.
_AFTER_USER = re.compile(r"(://[^\s:/]*:)(?:\S*|(?![0-9]+\b)[^@\n]*\S*)(?=@)")
_NAMED = re.compile(
    r"""
    ((?:password|passwd|pwd|secret|token|signature|\bsig|[_-]key|apikey|accountkey)(?:\s?=\s?|%3D))
    (?: \{(?:[^}]|\}\})*\} | '(?:[^'\\]|\\.)*' | "[^"]*" | [^\s&;]+ )
    """,
    re.IGNORECASE | re.VERBOSE,
)


def redact(url_or_text: object) -> str:
    """The text with every password hidden, be it in `user:password@` or in `password=...`."""
    hide = rf"\1{HIDDEN}"
    return _AFTER_USER.sub(hide, _NAMED.sub(hide, str(url_or_text)))
