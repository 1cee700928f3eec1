"""Fill the HTML templates. Every value is escaped unless a template says otherwise."""

from functools import cache

import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined

from planning.text import phrases


@cache
def environment() -> Environment:
    """Pages extend `base.html`, which has the blocks `title` and `body`."""
    templates = Environment(
        loader=PackageLoader("planning.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {
        "amount": phrases.amount,
        "roughly": phrases.roughly,
        "brief": phrases.brief,
        "percent": phrases.percent,
        "money": phrases.money,
        "counted": phrases.counted,
    }
    templates.tests["known"] = pd.notna
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return templates
