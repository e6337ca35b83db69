"""From bytes to JSON values, and from those to typed pieces, naming the place of every fault."""

import json
import re
from collections.abc import Collection, Sequence
from fractions import Fraction
from itertools import accumulate
from os import fstat

from .rationals import (
    DASHES,
    Rational,
    bounded_product,
    number_text,
    parse_number,
    require_modest_exponents,
)
from .verdict import Limits, Malformed

_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
_ESCAPE = re.compile(r"\\u([0-9a-fA-F]{4})")
_STRING_OR_SLIP = re.compile(
    rf'("(?:[^"\\]++|\\.)*+"?)|([{DASHES}])|(?<=[\s\[,:])\+(?=[0-9])|[^\S \t\n]', re.DOTALL
)


class Numeral(str):
    """A JSON number, kept as its digits until its place is known."""


def read_text(path: str, limits: Limits) -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Windows-1252."""
    data = bytearray()
    with open(path, "rb") as file:
        limits.require("file_bytes", fstat(file.fileno()).st_size, "", "bytes")
        while chunk := file.read(1 << 20):  # a pipe does not know its size
            data += chunk
            limits.require("file_bytes", len(data), "", "bytes or more")
    encoding = json.detect_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise Malformed(f"byte {error.start}", f"{encoding} text", error.reason) from None
        text = data.decode("cp1252", errors="replace")
    text = text.lstrip("\ufeff").rstrip("\x1a")  # a second mark, and the end of a DOS file
    return text.replace("\r\n", "\n").replace("\r", "\n")


def parse_json(text: str, limits: Limits) -> object:
    """JSON without floats or repeated fields. Equal query points in a row are stored once."""
    _require_shallow(text, limits)
    require_modest_exponents(_ESCAPE.sub(lambda code: chr(int(code[1], 16)), text), limits)
    short, last_y = min(limits.digits, 100), None

    def integer(digits: str) -> int | Numeral:
        return int(digits) if len(digits) <= short else Numeral(digits)

    def unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
        nonlocal last_y
        fields: dict[str, object] = {}
        for name, value in pairs:
            if name in fields:
                raise Malformed(f"the field {quote(name)}", "it once in its object", "it twice")
            if name == "y" and isinstance(value, list) and set(map(type, value)) == {str}:
                value = last_y = last_y if value == last_y else value
            fields[name] = value
        return fields

    decoder = json.JSONDecoder(
        parse_int=integer, parse_float=Numeral, parse_constant=Numeral, object_pairs_hook=unique
    )
    try:
        try:
            return decoder.decode(text)
        except json.JSONDecodeError:
            return decoder.decode(_STRING_OR_SLIP.sub(_mended, text))
    except json.JSONDecodeError as error:
        found = quote(text[error.pos : error.pos + 20]) if text[error.pos :] else "the end"
        place = f"line {error.lineno}, column {error.colno}"
        raise Malformed(place, f"JSON ({error.msg})", found) from None
    except RecursionError:
        raise Malformed("", "a game or a certificate", "deeper nesting than either has") from None


def _mended(match: re.Match[str]) -> str:
    """Outside strings, a typographic minus becomes a plain one; a plus or an odd space, a space."""
    return match[1] or ("-" if match[2] else " ")


def _require_shallow(text: str, limits: Limits) -> None:
    """Count the brackets outside strings, before the JSON parser recurses into them."""
    unescaped = text.replace("\\\\", "").replace('\\"', "").encode("ascii", errors="ignore")
    pieces = unescaped.translate(None, _NOT_STRUCTURE).replace(b'""', b"").split(b'"')
    for depth in accumulate(1 if mark in b"[{" else -1 for mark in b"".join(pieces[::2])):
        if depth > limits.nesting:
            limits.require("nesting", depth, "", "or more levels of nesting")


def quote(value: object) -> str:
    """A short description of a value, safe to print."""
    if isinstance(value, list):
        return f"a list of {len(value)}"
    if isinstance(value, dict):
        return "an object"
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, int | Fraction):
        value = Numeral(number_text(value))
    text = str(value)[:60] if isinstance(value, Numeral) else repr(str(value)[:60])
    return text if len(text) <= 50 else text[:47] + "..."


def read_object(
    value: object, place: str, required: Collection[str], optional: Collection[str] = ()
) -> dict[str, object]:
    """An object with these fields and no others, since another could be an unchecked claim."""
    if not isinstance(value, dict):
        raise Malformed(place, "an object", quote(value))
    for name in required:
        if name not in value:
            raise Malformed(place, f"the field {name!r}", "none")
    for name in value:
        if name not in required and name not in optional:
            known = ", ".join([*required, *optional])
            raise Malformed(place, f"only the fields {known}", f"the field {quote(name)}")
    return value


def read_envelope(value: object, prefix: str, name: str) -> dict[str, object]:
    """An object that declares the format `name`, in version 1."""
    if not isinstance(value, dict):
        raise Malformed(prefix.rstrip("."), "an object", quote(value))
    for field, known in ("format", name), ("version", 1):
        if type(value.get(field)) is not type(known) or value[field] != known:
            found = quote(value[field]) if field in value else "no such field"
            raise Malformed(prefix + field, repr(known), found)
    return value


def read_list(value: object, place: str, length: int | None = None) -> list[object]:
    if not isinstance(value, list) or length not in (None, len(value)):
        raise Malformed(place, "a list" if length is None else f"a list of {length}", quote(value))
    return value


def read_items(value: object, place: str, length: int | None = None) -> list[tuple[object, str]]:
    """A list's entries, each with its place."""
    return [(item, f"{place}[{k}]") for k, item in enumerate(read_list(value, place, length))]


def read_string(value: object, place: str) -> str:
    if not isinstance(value, str) or isinstance(value, Numeral):
        raise Malformed(place, "text", quote(value))
    return value


def read_choice(value: object, place: str, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise Malformed(place, "one of " + ", ".join(map(repr, choices)), quote(value))
    return value


def read_integer(value: object, place: str) -> int:
    if type(value) is not int:
        raise Malformed(place, "a whole number", quote(value))
    return value


def read_index(value: object, place: str, count: int, noun: str) -> int:
    if type(value) is not int or not 0 <= value < count:
        raise Malformed(place, f"{noun} from 0 to {count - 1}", quote(value))
    return value


def read_indices(value: object, place: str, count: int, noun: str) -> tuple[int, ...]:
    """A list of indices without repeats."""
    indices = tuple(read_index(item, at, count, noun) for item, at in read_items(value, place))
    if len(set(indices)) < len(indices):
        raise Malformed(place, "distinct entries", f"{noun} twice")
    return indices


def read_number(value: object, place: str, limits: Limits) -> Rational:
    if type(value) is int or type(value) is Fraction:
        return value
    if not isinstance(value, str):
        raise Malformed(place, "a finite rational number", quote(value))
    return parse_number(value, place, limits)


def read_numbers(
    value: object, place: str, limits: Limits, length: int | None = None
) -> list[Rational]:
    return [
        item if type(item) is int else read_number(item, f"{place}[{k}]", limits)
        for k, item in enumerate(read_list(value, place, length))
    ]


def read_table(value: object, place: str, shape: Sequence[int], limits: Limits) -> list[Rational]:
    """Nested lists of exactly this shape, flattened so that the last index changes fastest."""
    limits.require("payoffs", bounded_product(shape), place, "payoffs")
    lines = [(value, place)]
    for length in shape[:-1]:
        lines = [item for line, at in lines for item in read_items(line, at, length)]
    return [x for line, at in lines for x in read_numbers(line, at, limits, shape[-1])]
