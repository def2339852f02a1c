"""JSON objects whose members are checked as they are taken. Keys may be in any case."""

import json
import re
from collections import Counter
from typing import Any

from snfcss._util.arguments import checked_integer
from snfcss._util.types import Array
from snfcss._util.wording import quote_for_message
from snfcss.codes.binary import flattened
from snfcss.errors import InputError
from snfcss.formats.files.source import Source, error_context


def recognises(source: Source) -> bool:
    """Whether the file opens like a JSON object, after any comments."""
    return re.match(r"(\s|(#|//|```).*\n)*+\{", source.text) is not None


def parse(source: Source, *, list_key: str = "") -> "JsonObject":
    """Return the object that the file holds. Any other value becomes its member `list_key`."""
    # No JSON string spans lines, so a line that begins like a comment is one.
    text = re.sub(r"(?m)^[ \t]*(#|//|```).*", "", source.decoded)
    try:
        with error_context(source.name):
            value = json.loads(text, object_pairs_hook=_members)
            return JsonObject(value if isinstance(value, dict) else {list_key: value}, "")
    except json.JSONDecodeError as error:
        at_end = not error.doc[error.pos :].strip() or error.msg.startswith("Unterminated")
        detail = f"{error.msg.removesuffix(' at').lower()} at column {error.colno}"
        cause = "the JSON ends early; it may be cut off" if at_end else f"bad JSON: {detail}"
        raise source.error(cause, error.lineno) from None
    except InputError:
        raise
    except RecursionError:
        raise source.error("the JSON is nested too deeply") from None
    except ValueError:
        raise source.error("the JSON holds a number too long to read") from None


def write(members: dict[str, Any]) -> bytes:
    """Return an object with a line for each key, so that its head is easy to read."""
    lines = (f' "{key}": {json.dumps(value)}' for key, value in members.items())
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


class JsonObject:
    """An object, and the path by which errors name it."""

    def __init__(self, members: dict[str, Any], path: str) -> None:
        self._members, self._path = members, path

    @property
    def keys(self) -> list[str]:
        """The names of the members."""
        return list(self._members)

    def get(self, key: str) -> Any:
        """Return a member, or None."""
        spellings = [name for name in self._members if name.strip().lower() == key.strip().lower()]
        if len(spellings) > 1:
            raise InputError(
                f"both {quote_for_message(spellings[0])} and {quote_for_message(spellings[1])} are given"
            )
        return self._members[spellings[0]] if spellings else None

    def child(self, key: str) -> "JsonObject":
        """Return a member that is an object."""
        if not isinstance(members := self._required(key), dict):
            raise InputError(
                f"{self._path}{key} must be an object, not {quote_for_message(members)}"
            )
        return JsonObject(members, f"{self._path}{key}.")

    def integer(self, key: str) -> int:
        """Return a member that is a positive integer."""
        return checked_integer(_whole(self._required(key)), self._path + key, least=1)

    def integers(self, key: str) -> Array:
        """Return a member that is a list of integers."""
        entries = self._required(key)
        name = self._path + key
        if not isinstance(entries, list):
            raise InputError(f"{name} must be a list, not {quote_for_message(entries)}")
        return flattened(
            [[checked_integer(_whole(entry), f"{name}: each entry") for entry in entries]]
        )[1]

    def rows(self, key: str) -> tuple[Array, Array]:
        """Return a list of lists of integers, as their lengths and their entries."""
        rows, name = self._required(key), self._path + key
        if not isinstance(rows, list):
            raise InputError(f"{name} must be a list of lists, not {quote_for_message(rows)}")
        for index, row in enumerate(rows):
            if not isinstance(row, list):
                raise InputError(f"{name}, row {index}: {quote_for_message(row)} is not a list")
            if not set(map(type, row)) <= {int}:
                row[:] = [
                    checked_integer(_whole(entry), f"{name}, row {index}: each entry")
                    for entry in row
                ]
        return flattened(rows)

    def _required(self, key: str) -> Any:
        if (value := self.get(key)) is None:
            raise InputError(f"the key {self._path + key!r} is missing")
        return value


def _members(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"the key {quote_for_message(key)} is given twice")
    return members


def _whole(value: Any) -> Any:
    """Take 3.0 as 3, but not a float so large that it may have been rounded."""
    exact = isinstance(value, float) and value.is_integer() and abs(value) < 2**53
    return int(value) if exact else value
