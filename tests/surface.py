"""Describes what other programs may rely on: commands and their options, and the public Python names."""

import dataclasses
import inspect

import typer

import alignment
from alignment.cli.main import app


def commands(command=None, words="align"):
    """{"align decide": {"arguments": [...], "options": {...}}}, for every command and sub-command."""
    command = command or typer.main.get_command(app)
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    options = [each for each in command.params if each.param_type_name == "option"]
    found = {
        words: {
            "arguments": [{"required": each.required, "many": each.nargs == -1} for each in arguments],
            "options": {
                spelling: {
                    "required": each.required,
                    "flag": each.is_flag,
                    "many": each.multiple,
                    "default": repr(each.default),
                }
                for each in options
                for spelling in (*each.opts, *each.secondary_opts)
            },
        }
    }
    for name, below in getattr(command, "commands", {}).items():
        found |= commands(below, f"{words} {name}")
    return found


def callables():
    """{"Workspace.decide": [[name, kind, default], ...]}. A required argument has the default None."""
    found = {}
    for name in alignment.__all__:
        public = getattr(alignment, name)
        if not issubclass(public, Exception):
            found[name] = _parameters(public)
        for member, value in inspect.getmembers(public, inspect.isfunction):
            if not member.startswith("_"):
                found[f"{name}.{member}"] = _parameters(value)
    return found


def attributes():
    """The fields and properties of the public classes."""
    found = []
    for name in alignment.__all__:
        public = getattr(alignment, name)
        fields = [each.name for each in dataclasses.fields(public)] if dataclasses.is_dataclass(public) else []
        properties = [member for member, value in inspect.getmembers(public) if isinstance(value, property)]
        found += [name, *(f"{name}.{each}" for each in fields + properties)]
    return found


def _parameters(function):
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(function).parameters.values()
    ]
