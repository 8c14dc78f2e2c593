"""Splits Rust source into tokens, without its comments, literals and test-only code."""

import re
from typing import NamedTuple


class Token(NamedTuple):
    """A word, a punctuation mark or a whole literal, with the line on which it starts."""

    text: str
    line: int


TOKEN = re.compile(
    r"""
      //[^\n]* | /\*                              # a line comment, or the start of a block comment
    | [bc]?r(?P<hashes>\#*)".*?"(?P=hashes)       # a raw string
    | [bc]?"(?:\\.|[^"\\])*"                      # a string
    | b?'(?:\\.[^']*|[^'\\])'                     # a character
    | '?(?:r\#)?\w+                               # a word, a number or a lifetime
    | :: | -> | => | \S
    """,
    re.VERBOSE | re.DOTALL,
)
COMMENT_MARK = re.compile(r"/\*|\*/")
OPENING = {"(", "[", "{"}
CLOSING = {")", "]", "}"}
ITEM_KEYWORDS = {"const", "enum", "fn", "impl", "let", "static", "struct", "trait", "type", "use"}


def tokenize(source: str) -> list[Token]:
    """The tokens of a file. A literal is one token, so nothing in it can pass for code."""
    tokens = []
    position, line = 0, 1
    while match := TOKEN.search(source, position):
        line += source.count("\n", position, match.start())
        position = match.end()
        if match[0] == "/*":
            position = end_of_comment(source, position)
        elif not match[0].startswith("//"):
            tokens.append(Token(match[0], line))
        line += source.count("\n", match.start(), position)
    return tokens


def end_of_comment(source: str, position: int) -> int:
    """Where the block comment that is open at `position` ends. Block comments nest."""
    depth = 1
    for mark in COMMENT_MARK.finditer(source, position):
        depth += 1 if mark[0] == "/*" else -1
        if depth == 0:
            return mark.end()
    return len(source)


def text_at(tokens: list[Token], index: int) -> str:
    """The text of a token, or an empty string outside the list."""
    return tokens[index].text if 0 <= index < len(tokens) else ""


def after_group(tokens: list[Token], start: int) -> int:
    """The index that follows the bracket which closes the one at `start`."""
    depth = 0
    for index in range(start, len(tokens)):
        depth += (tokens[index].text in OPENING) - (tokens[index].text in CLOSING)
        if depth == 0:
            return index + 1
    return len(tokens)


def after_item(tokens: list[Token], index: int) -> int:
    """The index that follows the item, statement, field or match arm that starts at `index`."""
    # A comma ends a field or an arm, but in an item it only separates generic parameters.
    is_item = False
    while index < len(tokens) and tokens[index].text not in CLOSING:
        text = tokens[index].text
        is_item = is_item or text in ITEM_KEYWORDS
        index = after_group(tokens, index) if text in OPENING else index + 1
        if text in {";", "{"} or (text == "," and not is_item):
            break
    return index


def without_tests(tokens: list[Token]) -> list[Token]:
    """The tokens that are not under `#[cfg(test)]` or `#[cfg(all(test, ...))]`."""
    kept = []
    index = 0
    while index < len(tokens):
        if tokens[index].text == "#" and text_at(tokens, index + 1) == "[":
            end = after_group(tokens, index + 1)
            attribute = "".join(token.text for token in tokens[index:end])
            if attribute.startswith(("#[cfg(test)", "#[cfg(all(test,")):
                index = after_item(tokens, end)
                continue
        kept.append(tokens[index])
        index += 1
    return kept
