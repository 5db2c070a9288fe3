"""How values show themselves at a prompt and in a notebook."""

from importlib import import_module


class Drawn:
    """A value that Jupyter shows as a drawing or a table."""

    __slots__ = ()

    def _repr_html_(self) -> str:
        # Jupyter asks the value, but drawings belong to `report`, which is built on these types.
        # So it is looked up by name, and only when a notebook asks.
        html: str = import_module("stowroute.report.notebook").html_of(self)
        return html


def counted(count: int, noun: str) -> str:
    """As in "1 route" and "2 routes"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
