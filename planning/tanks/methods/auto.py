"""The default: each site's own history, a loan where that tests better, or else the fleet's."""

from dataclasses import replace

from planning.tanks.borrowing import borrow
from planning.tanks.methods.borrowed import contest, with_loan
from planning.tanks.methods.newcomers import like_the_fleet
from planning.tanks.methods.tracked import learn, tracked
from planning.tanks.outlook import Evidence, Method, Outlook


def auto(evidence: Evidence) -> Outlook:
    learned = learn(evidence)
    outlook = tracked(evidence, learned)
    loan = borrow(evidence.fleet, evidence.sensors)
    if loan.scores:
        wins, scores = contest(learned, loan)
        chosen = with_loan(evidence, outlook, loan).or_else(outlook) if wins else outlook
        outlook = replace(chosen, scores=(*outlook.scores, scores))
    if outlook.known.all():
        return outlook
    return outlook.or_else(like_the_fleet(evidence, learned.spans, learned.clock))


def borrowing(variant: str | None) -> Method:
    """Borrow wherever it is possible, whatever the hold-out says."""

    def method(evidence: Evidence) -> Outlook:
        own = tracked(evidence, learn(evidence))
        return with_loan(evidence, own, borrow(evidence.fleet, evidence.sensors, variant))

    return method
