"""A `repr` for fields that hold fractions, which Python's own refuses past 4,300 digits."""

from fractions import Fraction

_MOST_BITS = 256
_MOST_ITEMS = 24


def brief(value: object) -> str:
    """`repr`, with very long numbers and tuples cut short. Use it as `field(repr=brief)`."""
    if isinstance(value, int | Fraction):
        bits = max(value.numerator.bit_length(), value.denominator.bit_length())
        if bits > _MOST_BITS:
            return f"<{type(value).__name__} of {bits:,} bits>"
    if type(value) is tuple:
        shown = [brief(item) for item in value[:_MOST_ITEMS]]
        rest = [f"... {len(value) - len(shown)} more"] if len(value) > len(shown) else []
        return f"({', '.join(shown + rest)}{',' if len(value) == 1 else ''})"
    return repr(value)
