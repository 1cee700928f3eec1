"""The public interface as plain data, by which this version and a release are compared."""

import inspect
import json

import typer

import planning
from planning.cli import app
from planning.series import consumption
from planning.settings import Settings
from planning.tables import INPUTS, OUTPUTS, RUNS


def interface():
    """A set of facts, each a line of text. A later version may add lines, and lose none."""
    return {*_commands(), *_settings(), *_columns(), *_functions()}


def _commands():
    for name, command in typer.main.get_command(app).commands.items():
        yield f"command {name}"
        yield from (f"flag {name} {flag}" for given in command.params for flag in given.opts)


def _settings():
    schema = Settings.model_json_schema()
    sections = {"": schema}
    for name, field in schema["properties"].items():
        if section := field.get("$ref"):
            sections[f"{name}."] = schema["$defs"][section.split("/")[-1]]
    for prefix, section in sections.items():
        for name, field in section["properties"].items():
            yield f"setting {prefix}{name}"
            for kind in field.get("anyOf", [field]):
                for value in kind.get("enum", []):
                    yield f"setting {prefix}{name} = {json.dumps(value)}"


def _columns():
    for table in (*INPUTS.values(), *OUTPUTS.values(), RUNS):
        for column in table.columns:
            name = f"column {table.name}.{column.name}"
            yield f"{name}: {column.kind}"
            yield from (f"{name} = {choice}" for choice in column.choices)
            if table.name in INPUTS and not column.required:
                yield f"{name} is optional"


def _functions():
    offered = [planning.plan, planning.forecast]
    offered += [
        function
        for name, function in inspect.getmembers(consumption, inspect.isfunction)
        if not name.startswith("_") and function.__module__.startswith("planning")
    ]
    for function in offered:
        for place, given in enumerate(inspect.signature(function).parameters.values()):
            where = "keyword" if given.kind is given.KEYWORD_ONLY else f"argument {place}"
            yield f"function {function.__name__}, {where}: {given.name}"
