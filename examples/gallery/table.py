"""Reads problems.ini."""

import configparser
import shlex
from pathlib import Path


def problems():
    """Each problem as a dictionary of its keys, with its `name`, and its command as `words`."""
    table = configparser.ConfigParser(interpolation=None)
    table.read(Path(__file__).with_name("problems.ini"), encoding="utf-8")
    return [{**table[name], "name": name, "words": shlex.split(table[name]["command"])} for name in table.sections()]
