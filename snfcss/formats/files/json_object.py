"""JSON objects whose members are checked as they are taken. Keys may be in any case."""

import json
import re
from collections import Counter
from typing import Any

from snfcss._util.arguments import checked_integer
from snfcss._util.types import Array
from snfcss._util.wording import quote_for_message
from snfcss.codes.binary import flatten_rows
from snfcss.errors import InputError
from snfcss.formats.files.source import Source, error_context

# JSON has no comments, but people add them, or paste it with the fences of a Markdown block.
_COMMENT = r"(?:#|//|```).*"
_START_OF_OBJECT = re.compile(rf"(?:\s|{_COMMENT}\n)*+\{{")
# No JSON string spans lines, so a line that begins like a comment is one.
_COMMENT_LINE = re.compile(rf"^[ \t]*{_COMMENT}", re.MULTILINE)
# From here on, a float no longer tells neighbouring integers apart.
_EXACT_FLOAT_BOUND = 2**53


def recognises(source: Source) -> bool:
    """Whether the file opens like a JSON object, after any comments."""
    return _START_OF_OBJECT.match(source.text) is not None


def parse(source: Source, *, list_key: str = "") -> "JsonObject":
    """Return the object that the file holds. Any other value becomes its member `list_key`."""
    text = _COMMENT_LINE.sub("", source.decoded)
    try:
        with error_context(source.name):
            value = json.loads(text, object_pairs_hook=_dict_without_repeated_keys)
    except json.JSONDecodeError as error:
        raise source.error(_describe_syntax_error(error), error.lineno) from None
    except InputError:
        # This is a ValueError too, but it already says what is wrong.
        raise
    except RecursionError:
        raise source.error("the JSON is nested too deeply") from None
    except ValueError:
        raise source.error("the JSON holds a number too long to read") from None
    members = value if isinstance(value, dict) else {list_key: value}
    return JsonObject(members, "")


def to_bytes(members: dict[str, Any]) -> bytes:
    """Return an object with a line for each key, so that its head is easy to read."""
    lines = (f' "{key}": {json.dumps(value)}' for key, value in members.items())
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


class JsonObject:
    """A JSON object. Asking for a member that is missing or malformed raises `InputError`.

    Args:
        members: The parsed object.
        path: What errors put before a key: "" at the top of a file, and "x." inside its member x.
    """

    def __init__(self, members: dict[str, Any], path: str) -> None:
        self._members = members
        self._path = path

    @property
    def keys(self) -> list[str]:
        """The names of the members, as the file spells them."""
        return list(self._members)

    def get(self, key: str) -> Any:
        """Return a member unchecked, or None if it is missing."""
        wanted = key.strip().lower()
        spellings = [name for name in self._members if name.strip().lower() == wanted]
        if len(spellings) > 1:
            first = quote_for_message(spellings[0])
            second = quote_for_message(spellings[1])
            raise InputError(f"both {first} and {second} are given")
        return self._members[spellings[0]] if spellings else None

    def child(self, key: str) -> "JsonObject":
        """Return a member that is an object."""
        members = self._require(key)
        name = self._path + key
        if not isinstance(members, dict):
            raise InputError(f"{name} must be an object, not {quote_for_message(members)}")
        return JsonObject(members, f"{name}.")

    def integer(self, key: str) -> int:
        """Return a member that is a positive integer."""
        value = _int_if_exact(self._require(key))
        return checked_integer(value, self._path + key, least=1)

    def integers(self, key: str) -> Array:
        """Return a member that is a list of integers."""
        entries = self._require(key)
        name = self._path + key
        if not isinstance(entries, list):
            raise InputError(f"{name} must be a list, not {quote_for_message(entries)}")
        _, integers = flatten_rows([_checked_integers(entries, name)])
        return integers

    def rows(self, key: str) -> tuple[Array, Array]:
        """Return a member that is a list of lists of integers, as their lengths and entries."""
        rows = self._require(key)
        name = self._path + key
        if not isinstance(rows, list):
            raise InputError(f"{name} must be a list of lists, not {quote_for_message(rows)}")
        for index, row in enumerate(rows):
            if not isinstance(row, list):
                raise InputError(f"{name}, row {index}: {quote_for_message(row)} is not a list")
            holds_only_ints = set(map(type, row)) <= {int}
            if not holds_only_ints:
                row[:] = _checked_integers(row, f"{name}, row {index}")
        return flatten_rows(rows)

    def _require(self, key: str) -> Any:
        value = self.get(key)
        if value is None:
            raise InputError(f"the key {self._path + key!r} is missing")
        return value


def _describe_syntax_error(error: json.JSONDecodeError) -> str:
    is_at_end = not error.doc[error.pos :].strip()
    if is_at_end or error.msg.startswith("Unterminated"):
        return "the JSON ends early; it may be cut off"
    problem = error.msg.removesuffix(" at").lower()
    return f"bad JSON: {problem} at column {error.colno}"


def _dict_without_repeated_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Build an object. Left alone, `json` would silently keep the last value of a repeated key."""
    members = dict(pairs)
    if len(members) < len(pairs):
        key_counts = Counter(key for key, _ in pairs)
        repeated_key, _ = key_counts.most_common(1)[0]
        raise InputError(f"the key {quote_for_message(repeated_key)} is given twice")
    return members


def _checked_integers(entries: list[Any], place: str) -> list[int]:
    subject = f"{place}: each entry"
    return [checked_integer(_int_if_exact(entry), subject) for entry in entries]


def _int_if_exact(value: Any) -> Any:
    """Take 3.0 as 3, but not a float so large that it may have been rounded."""
    if isinstance(value, float) and value.is_integer() and abs(value) < _EXACT_FLOAT_BOUND:
        return int(value)
    return value
