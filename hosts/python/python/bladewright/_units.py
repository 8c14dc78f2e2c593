"""Spells the units of responses and variables as OpenMDAO does.

OpenMDAO evaluates a unit as Python, and reads any word as a prefix and a unit, so that `mph` is a
milliphot. Only the symbols that mean the same to both of us are passed on.
"""

import re
from collections import Counter

_PREFIXES = ("", "T", "G", "M", "k", "c", "m", "u")
_WITH_PREFIX = {
    **{symbol: (symbol,) for symbol in ("m", "g", "s", "A", "K", "N", "Pa", "J", "W", "V", "Hz")},
    "rad": ("rad",),
    "Wh": ("W", "h"),
    "Nm": ("N", "m"),
}
_SYMBOLS: dict[str, tuple[str, ...]] = {
    **{
        prefix + symbol: (prefix + first, *rest)
        for symbol, (first, *rest) in _WITH_PREFIX.items()
        for prefix in _PREFIXES
    },
    **{symbol: (symbol,) for symbol in ("min", "h", "year", "deg", "rpm", "t", "bar", "USD")},
    "yr": ("year",),
    "°": ("deg",),
    "%": ("percent",),
    "$": ("USD",),
}
"""The factors of each symbol, in OpenMDAO's names."""

_PLAIN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻\u00b5\u03bc·⋅", "0123456789-uu  ")
_TOKEN = re.compile(r"[A-Za-z°%$]+|-?\d+|\*\*|\S")
_INTEGER = re.compile(r"-?\d+")


def openmdao_unit(unit: str) -> str | None:
    """The unit in OpenMDAO's spelling, or `None` if it has none there, as `dB` and `EUR` do not.

    A space binds more tightly than a slash, so `kg/m s` is `kg/(m s)`.
    """
    plain = unit.translate(_PLAIN).strip()
    # The number in `USD 2020` or `USD2020` is no exponent.
    if re.search(r"\s-?\d|\d\d", plain):
        return None
    tokens = _TOKEN.findall(plain)[::-1]
    try:
        powers = _product(tokens)
    except (IndexError, KeyError, ValueError):
        return None
    above = [_raised(symbol, power) for symbol, power in powers.items() if power > 0]
    below = [_raised(symbol, -power) for symbol, power in powers.items() if power < 0]
    if tokens or not (above or below):
        return None
    return "/".join(["*".join(above) or "1", *below])


def _product(tokens: list[str]) -> Counter[str]:
    """The power of each symbol up to a closing bracket. Tokens are taken from the list's end."""
    powers: Counter[str] = Counter()
    sign = 1
    while tokens and tokens[-1] != ")":
        if tokens[-1] in ("*", "/"):
            sign = -1 if tokens.pop() == "/" else 1
        factor = _factor(tokens)
        exponent = sign * _exponent(tokens)
        powers.update({symbol: power * exponent for symbol, power in factor.items()})
    return powers


def _factor(tokens: list[str]) -> Counter[str]:
    token = tokens.pop()
    if token == "(":
        inner = _product(tokens)
        tokens.pop()
        return inner
    return Counter() if token == "1" else Counter(_SYMBOLS[token])


def _exponent(tokens: list[str]) -> int:
    if tokens and tokens[-1] in ("^", "**"):
        tokens.pop()
        return int(tokens.pop())
    return int(tokens.pop()) if tokens and _INTEGER.fullmatch(tokens[-1]) else 1


def _raised(symbol: str, power: int) -> str:
    return symbol if power == 1 else f"{symbol}**{power}"
