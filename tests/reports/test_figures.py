"""On a synthetic company, every sum holds, and every figure is the same wherever it appears."""

import io
import json
import re

import numpy as np
import pandas as pd
import pytest
from openpyxl import load_workbook
from rich.console import Console

from planning.demo import write_demo
from planning.job import nightly
from planning.reports.digest import Digest
from planning.reports.explain import explain
from planning.reports.summary import summary
from planning.reports.workbook import export
from planning.settings import Settings
from planning.text.phrases import money, whole_percent
from planning.warehouse import Warehouse
from tests.purchasing.company import MONDAY
from tests.reports.test_workbook import records

FIGURE = r"(\d[\d,]*(?:\.\d+)?)"


def number(text):
    return float(text.replace(",", ""))


def figure(pattern, text):
    """The number at `#` in `pattern`; 0 if the text does not have it."""
    found = re.search(pattern.replace("#", FIGURE), text)
    return number(found[1]) if found else 0.0


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    write_demo(folder / "erp.db", items=120, sites=20, as_of=MONDAY)
    places = {
        name: f"sqlite:///{folder / file}"
        for name, file in [("source", "erp.db"), ("warehouse", "plans.db")]
    }
    nightly.run(Settings(**places, snapshots=str(folder), currency="$"), MONDAY)
    return Warehouse(places["warehouse"])


@pytest.fixture(scope="module")
def digest(demo):
    with demo.read() as plan:
        return Digest.of(plan)


def test_reasons_are_short_and_give_the_verdict_first(digest):
    for lines, verdict in (
        (digest.purchases, "Buy|Expedite|Send"),
        (digest.visits, "Visit|No visit|First|Booked"),
    ):
        assert lines["reason"].str.len().mean() <= 115
        assert lines["reason"].str.match(verdict).all()
    assert not digest.purchases["reason"].str.contains(r"\d: \d").any()


def test_what_a_buyer_has_and_buys_is_what_it_tops_up_to(digest):
    reasons = [reason for reason in digest.orders["reason"] if "tops up" in reason]
    assert reasons
    for reason in reasons:
        terms = ("Buy #", "have # in stock", "# on order")
        has = sum(figure(term, reason) for term in terms) - figure("# owed", reason)
        assert has == pytest.approx(figure("tops up to #", reason)), reason


def test_a_tanks_room_is_its_days_at_its_rate(digest):
    reasons = [each for each in digest.visits["reason"] if re.search(r"days at \d", each)]
    assert len(reasons) > 10
    for reason in reasons:
        rate, room = figure("days at #", reason), figure(r"# \w+ (?:above|left|of room)", reason)
        assert figure("for # days", reason) == np.floor(room / rate + 1e-9), reason


def test_a_tanks_curve_has_no_kink_today(demo, digest):
    with demo.read() as plan:
        curves = plan.table("histories").query("series == 'expected_level'").set_index("subject_id")
    checked = 0
    for visit in digest.visits.query("basis == 'visits'").itertuples():
        days, levels = np.array(json.loads(curves["points"][visit.site_id])).T
        days += (curves["first_on"][visit.site_id] - pd.Timestamp(MONDAY)).days
        before, now, after = np.interp([-7, 0, 7], days, levels)
        assert now == pytest.approx(visit.level, abs=0.5)
        if days[0] < -14 and days[-1] > 14:
            assert after - now == pytest.approx(now - before, rel=0.25)
            checked += 1
    assert checked > 2


def test_every_sum_in_explain_holds_as_printed(demo, digest):
    subjects = [
        *digest.purchases["item_id"],
        *digest.transfers["item_id"][:3],
        *digest.visits["site_id"][:8],
    ]
    sums, total = 0, 0.0
    for subject in dict.fromkeys(subjects):
        text = explain(demo, subject)
        for sign, term in re.findall(rf"^ {{4,}}([+−×=] )?(-?{FIGURE[1:]}  [^\d ]", text, re.M):
            value = number(term)
            if sign == "= ":
                assert total == pytest.approx(value, abs=0.006), text
                sums += 1
            total = {"+ ": total + value, "− ": total - value, "× ": total * value}.get(sign, value)
    assert sums > 50


def test_the_page_the_workbook_and_the_terminal_agree(demo, digest, open_report, tmp_path):
    page, book = open_report(demo), load_workbook(*export(demo, tmp_path / "plan.xlsx"))
    console = Console(width=500, record=True, file=io.StringIO())
    console.print(summary(demo))
    terminal, cards = console.export_text(), page.locator("#today a").all_text_contents()
    for card, (label, _, count, _, note, *_) in zip(
        cards, list(book["Summary"].values)[2:], strict=False
    ):
        said = f"{count:,} {label[0].lower()}{label[1:]}"
        assert card.strip() == f"{said} {note or ''}".strip() and said in terminal

    today = [line for line in records(book["Orders"]) if line["Order on"].date() == MONDAY]
    worth = sum(line["Value, $"] or 0 for line in today)
    assert cards[0].startswith(f"{len(today)} lines to order today {money(worth, '$')}")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    totals = page.locator("#orders .total").all_text_contents()
    assert sum(figure("#", total) for total in totals) == pytest.approx(worth, abs=0.1)

    chased = records(book["Expedite"])
    assert chased
    for section, line in [("orders", today[0]), *(("chase", line) for line in chased[:2])]:
        risk, item = whole_percent(line["Risk"]), line["Item"]
        page.locator("#items input").fill(f"{item} {line['Location']}")
        for listed in section, "items":
            row = page.locator(f"#{listed} tbody tr", has_text=item).first
            assert row.locator(".tag").text_content() == risk
        assert f"position; {risk} risk" in explain(demo, item)


@pytest.mark.parametrize(("share", "shown"), [(0.125, "13%"), (0.285, "29%"), (-0.001, "0%")])
def test_halves_round_up_as_in_a_spreadsheet(share, shown):
    assert whole_percent(share) == shown
    assert (money(2.675, "EUR", 2), money(1200.5, "$")) == ("EUR 2.68", "$1,201")
