import pytest
from rich.console import Console

from planning import InputError
from planning.reports.explain import explain
from planning.reports.summary import summary
from tests.reports.published import WARNING


def test_the_summary_shows_the_top_of_the_plan_as_plain_text(warehouse):
    console = Console(width=200)
    with console.capture() as capture:
        console.print(summary(warehouse))
    text = capture.get()
    assert "Buying: 1 line to order today (EUR 96, 1 supplier); 2 lines to review" in text
    assert WARNING in text and "1 faulty row set aside (of demand)" in text
    assert len(text) < 6000  # One description has 9,500 characters.
    assert "Buy 48 (4 boxes)" in text
    assert "1 visit in seven days" in text
    assert "[red]" in text and "\x1b[2J" not in text


@pytest.mark.parametrize(
    ("subject", "parts"),
    [
        (
            "007",
            ["Latest: 7 7 7", "@Acme (S) quotes 7 days", "= 14 days of cover", "50 / 50 in force"],
        ),
        (
            "007",
            ["(5) on abandoned order PO-1", "= 39 needed + 9 to reach a multiple of 12 = 48"],
        ),
        ("007", ["Models tried", "1 row of demand set aside", "overdue_order: Order PO-1"]),
        ("LATE", ["Expedite order PO-7", "+ 40 on open order PO-7", "= 40 position"]),
        ("BOLT", ["Review: ", "2026-03-02 the day it runs out"]),
        ("HEAP", ["No order: the position is 960", "+ 40 ordered by customers", "for promotions"]),
        ("DEAD", ["no supplier offers it", "That is 30 × 2 = EUR 60.00"]),
        ("T1", ["Site T1", "L this morning, of 1,000", "L a day", "the last morning"]),
    ],
)
def test_explain_shows_the_arithmetic(warehouse, subject, parts):
    text = " ".join(explain(warehouse, subject).split())
    assert [part for part in parts if part not in text] == []
    assert "\x1b" not in text and "nan" not in text.split()


@pytest.mark.parametrize(("asked", "meant"), [("7", "007"), ("bolt", "BOLT"), ("HEEP", "HEAP")])
def test_an_unknown_id_suggests_near_ones(warehouse, asked, meant):
    with pytest.raises(InputError, match=f"no item or site '{asked}'. Did you mean '{meant}'"):
        explain(warehouse, asked)
