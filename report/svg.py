"""Writing SVG in which every value is escaped, and the colours of the drawings."""

import re
from functools import cache, lru_cache
from typing import Any

from markupsafe import Markup, escape

# Paul Tol's "light" and "muted" schemes, made for colour-blind readers.
FILLS = ("#77aadd", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#ee8866", "#bbcc33", "#dddddd")
STROKES = ("#332288", "#117733", "#cc6677", "#0077bb", "#882255", "#999933", "#44aa99", "#aa4499")
INK, FAINT, ALARM = "#1c2430", "#667085", "#b3001b"
HALO: dict[str, Any] = {"stroke": "white", "stroke_width": 3, "paint_order": "stroke"}
"""Keeps text legible over lines."""

Point = tuple[float, float]

_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def printable(value: object) -> object:
    """Text with the characters that XML forbids spelt out."""
    if isinstance(value, str) and not isinstance(value, Markup):
        return _NOT_XML.sub(lambda found: repr(found[0])[1:-1], value)
    return value


def _escaped(value: object) -> str:
    if isinstance(value, float | int):
        return str(round(value, 2) if isinstance(value, float) else value)
    return value if isinstance(value, Markup) else _escaped_text(str(value))


@lru_cache(maxsize=1024)
def _escaped_text(words: str) -> str:
    return str(escape(printable(words)))


@cache
def _attribute(key: str) -> str:
    return key.rstrip("_").replace("_", "-")


def tag(name: str, /, *children: object, **attributes: object) -> Markup:
    """An element. Attributes of None are left out, and `stroke_width` is `stroke-width`."""
    written = "".join(
        [f' {_attribute(k)}="{_escaped(v)}"' for k, v in attributes.items() if v is not None]
    )
    content = "".join(map(_escaped, children))
    return Markup(f"<{name}{written}>{content}</{name}>" if content else f"<{name}{written}/>")


def text(
    words: str, x: float, y: float, size: float = 12, anchor: str = "middle", **attributes: object
) -> Markup:
    """Text centred on the height `y`."""
    return tag(
        "text", words, x=x, y=y, dy="0.35em", font_size=size, text_anchor=anchor, **attributes
    )


def drawing(title: str, width: float, height: float, *children: object) -> Markup:
    """A whole drawing, which can stand in a page or alone in a file."""
    return tag(
        "svg",
        tag("rect", width="100%", height="100%", fill="white"),
        *children,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width:.0f} {height:.0f}",
        role="img",
        aria_label=title,
        font_family="system-ui, sans-serif",
        fill=INK,
    )


def text_width(words: str, size: float) -> float:
    """About how wide the text is; East Asian characters are square."""
    return size * sum(1.0 if ord(letter) > 0x2E80 else 0.58 for letter in words)


def shortened(words: str, size: float, room: float) -> str:
    """The text, cut to fit the room."""
    if text_width(words, size) <= room:
        return words
    words = words[: int(room / size / 0.58)]
    while words and text_width(f"{words}…", size) > room:
        words = words[:-1]
    return f"{words}…" if words else ""
