"""Run rules through Great Expectations. No other module imports it: that takes seconds."""

import os
import shutil
import threading
import warnings
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from planning.errors import SettingsError
from planning.quality.suites import Rule

_CONTEXT_IN_USE = threading.Lock()


@dataclass(frozen=True)
class Breach:
    """A rule that failed, and the positions of the rows that failed it; None for a whole table."""

    rule: Rule
    rows: np.ndarray | None
    observed: object = None


def breaches(table: str, frame: pd.DataFrame, rules: list[Rule]) -> list[Breach]:
    """The rules that `frame` fails, in the suite's order."""
    rules = [rule for rule in rules if not _vacuous(rule, frame)]
    if not rules:
        return []
    with _CONTEXT_IN_USE, warnings.catch_warnings(action="ignore"):
        batch = _shared_batches().get_batch({"dataframe": frame.reset_index(drop=True)})
        outcome = batch.validate(
            _suite(table, rules),
            result_format={"result_format": "COMPLETE", "partial_unexpected_count": 0},
        )
    # Results come back in an order of their own.
    results = sorted(outcome.results, key=lambda result: result.expectation_config.meta["place"])
    return [
        _breach(table, rule, result)
        for rule, result in zip(rules, results, strict=True)
        if not result.success
    ]


def write_data_docs(checks: dict[str, tuple[pd.DataFrame, list[Rule]]], folder: Path) -> Path:
    """Validate each table's frame against its rules, and write the site. Returns its index."""
    gx = _great_expectations()
    context = _new_context()
    for name, (frame, rules) in checks.items():
        definition = gx.ValidationDefinition(
            name=name, data=_batches(context, name), suite=context.suites.add(_suite(name, rules))
        )
        context.validation_definitions.add(definition).run(batch_parameters={"dataframe": frame})
    (index,) = context.build_data_docs().values()
    shutil.copytree(Path(index.removeprefix("file://")).parent, folder, dirs_exist_ok=True)
    return folder / "index.html"


def _vacuous(rule: Rule, frame: pd.DataFrame) -> bool:
    """A range holds for a column with no values, and asking costs as much as for a full one."""
    is_range = rule.type == "expect_column_values_to_be_between"
    return is_range and all(frame[name].isna().all() for name in rule.columns)


def _breach(table: str, rule: Rule, result: Any) -> Breach:
    if not result.result:  # an expectation that crashed is reported as failed, with no count
        reports = [result.exception_info, *result.exception_info.values()]
        causes = {report.get("exception_message") for report in reports if hasattr(report, "get")}
        cause = "; ".join(sorted(filter(None, causes)))
        if cause:
            raise SettingsError(f"Rule {rule.name} of suite {table} could not run: {cause}")
    # Only this list is complete: the lists of values and rows are cut short.
    rows = result.result.get("unexpected_index_list")
    if rows is None:
        return Breach(rule, None, result.result.get("observed_value"))
    if len(rows) != result.result["unexpected_count"]:
        raise RuntimeError(f"Great Expectations did not list every row that fails {rule.name}.")
    return Breach(rule, np.sort(np.asarray(rows, dtype=np.int64)))


def _suite(table: str, rules: list[Rule]) -> Any:
    """Each expectation is built here, because a suite would only log a bad one and drop it."""
    gx = _great_expectations()
    configure = gx.expectations.expectation_configuration.ExpectationConfiguration
    expectations = []
    for place, rule in enumerate(rules):
        try:
            configuration = configure(rule.type, dict(rule.kwargs), meta={"place": place})
            expectations.append(configuration.to_domain_obj())
        except (ValueError, gx.exceptions.GreatExpectationsError) as error:
            raise SettingsError(f"Rule {rule.name} of suite {table} is invalid: {error}") from None
    return gx.ExpectationSuite(name=table, expectations=expectations)


@cache
def _shared_batches() -> Any:
    return _batches(_new_context(), "planning")


def _batches(context: Any, name: str) -> Any:
    asset = context.data_sources.add_pandas(name).add_dataframe_asset(name)
    return asset.add_batch_definition_whole_dataframe(name)


def _new_context() -> Any:
    """An ephemeral context: a file context rewrites its YAML, which parallel tasks corrupt."""
    context = _great_expectations().get_context(mode="ephemeral")
    context.variables.progress_bars = {"globally": False}
    return context


def _great_expectations() -> Any:
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    import great_expectations

    return great_expectations
