"""YAML as nested dicts, lists and strings. No scalar becomes a number, so ``0110`` stays as typed."""

import functools
import re
from collections.abc import Iterator

import yaml

from .._support.inputs import InputError, brief
from ..codes.limits import MAX_LENGTH

Node = str | list["Node"] | dict[str, "Node"]
_MAX_DEPTH = 32
_FENCE = re.compile(r"^```\w*[ \t]*$", re.MULTILINE)  # around text that was copied from Markdown
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


@functools.lru_cache(maxsize=256)
def fold(word: str) -> str:
    """Spell a key or keyword in lower case, with underscores between its parts."""
    return re.sub(r"[\s_-]+", "_", word.strip().lower())


def _node(event: yaml.Event, events: Iterator[yaml.Event], depth: int) -> Node:
    line = f"line {event.start_mark.line + 1}"
    if isinstance(event, yaml.ScalarEvent):
        return event.value.strip()
    if isinstance(event, yaml.AliasEvent):
        raise InputError(f"{line}: YAML aliases are not supported; write the value out")
    if depth > _MAX_DEPTH:
        raise InputError(f"{line}: nested more than {_MAX_DEPTH} deep")
    items = []
    while not isinstance(child := next(events), yaml.CollectionEndEvent):
        items.append(_node(child, events, depth + 1))
        if len(items) > MAX_LENGTH:
            raise InputError(f"{line}: a list is past the limit of {MAX_LENGTH} items")
    if isinstance(event, yaml.SequenceStartEvent):
        return items
    mapping: dict[str, Node] = {}
    for key, value in zip(items[::2], items[1::2], strict=True):
        if not isinstance(key, str):
            raise InputError(f"{line}: a key must be a word, not {brief(key)}")
        if fold(key) in mapping:
            raise InputError(f"{key}: given twice")
        mapping[fold(key)] = value
    return mapping


def parse(text: str) -> dict[str, Node]:
    documents = []
    try:
        events = yaml.parse(_FENCE.sub("", text).expandtabs(4), _LOADER)
        for event in events:
            if isinstance(event, yaml.NodeEvent) and (node := _node(event, events, 0)):
                documents.append(node)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else "?"
        has_tabs = re.search(r"^ *\t", text, re.MULTILINE)
        advice = "; some lines are indented with a tab, so use spaces alone" if has_tabs else ""
        raise InputError(f"line {line}: not valid YAML: {error.problem}{advice}") from None
    except (yaml.YAMLError, UnicodeError):
        raise InputError("is not a text file") from None
    if len(documents) != 1 or not isinstance(documents[0], dict):
        raise InputError("must hold one definition, as 'key: value' lines that start with 'version: 1' or 2")
    return documents[0]
