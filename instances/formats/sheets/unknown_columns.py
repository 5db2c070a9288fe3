"""Columns that were not understood: a fault if a constraint would be lost, else a warning."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from difflib import get_close_matches
from itertools import islice
from typing import Any

from ...errors import warn
from ..document import ColumnUse, Document, suggestion
from .axle_columns import PATHS as AXLE_COLUMNS
from .cells import as_name, split_sizes, split_unit
from .columns import DEPOTS, VEHICLES, names_in, names_of
from .headers import words_of
from .storage.grid import Stamp, Unreadable
from .tables import Heading, Table
from .times import as_clock, as_dated, as_hhmm, is_date, is_padded_clock, split_window
from .units import HHMM, dimension_of, folded

_SAMPLE = 50  # cells by which a column is judged
_LONGEST_STOP = 180  # minutes; a later clock time is a time of day, not a duration


def _words(whole: str, stems: str = "") -> re.Pattern[str]:
    """Finds whole words, and stems also inside the compounds of German and Chinese."""
    return re.compile("|".join((rf"\b({'|'.join(whole.split())})s?\b", *stems.split())))


_HARMLESS = _words(
    "tel fax email id code ref zip eta etd actual planned status priority year age odometer "
    "mileage value revenue total.price vat tare gvw kerb height hohe hauteur altura alto floor.no "
    "order.date order.time ordered created entered updated modified printed week "
    "days lead.time po.box no$ nr$ number$",
    "phone price preis prix precio invoice rechnung nummer erstellt bestell 电话 编号 金额 价 高",
)
_NEVER_A_RULE = _words("fuel.tank tank cost.cent.. note comment remark", "kostenstelle")
_FAMILIES = {
    "weight": _words(
        "wt wgt kilo ton tonne tonnage mass load payload capacity gross net poids peso carga waga "
        "masa massa vikt vekt paino heft tonnen charge",
        "weigh gewicht nutzlast ladung вес 重",
    ),
    "time": _words(
        "time hour window slot open opening close closing deadline cutoff cut.off earliest latest "
        "early late before after until arrive arrival appointment duration dwell wait unload "
        "unloading service shift start end finish heure horaire duree creneau hora horario tiempo",
        "zeit dauer frist termin 时",
    ),
    "size": _words(
        "length width long wide depth deep size dimension dim footprint area sqm m2 diameter "
        "longueur largeur profondeur largo ancho",
        "lange breite tiefe flache 长 宽 尺寸",
    ),
    "count": _words(
        "qty quantity count piece pcs unit box boxes case carton crate cage parcel package drum "
        "roll bag skid plt number.of no.of how.many available colis caja cantidad quantite",
        "pallet palet anzahl menge stuck kisten 数",
    ),
    "distance": _words("range distance radius distancia", "strecke reichweite 里程 距离"),
}
_VOLUME = _words(
    "vol m3 cbm cube cubic cuft ft3 litre liter ldm loading.met.*", "volum ladem 体积 容积"
)
_SPACES = _words("space position place", "pallet palet stellpl 托")
# Rules that this version cannot hold.
_VEHICLE_RULES = _words("break stop drop trip", "pause")
_ORDER_RULES = _words("pickup pick.up collection", "abhol")
_BY_TIME = _words("hour hourly h hr min minute overtime heure horaire hora", "stunde 时")
# Rules that it can hold, under a header that does not tell which field is meant.
_COSTS = _words("cost rate fee per.km per.mile cout coste costo", "kosten 成本 费")
_AXLES = _words("axle kingpin essieu eje", "achs 轴")
_PRIZES = _words("prize penalty optional")
_ACCESS = _words("vehicle truck vehicule vehiculo", "fahrzeug 车")
# Many harmless headers are a letter or two from these fields' names, as `GPS` is from `gaps`.
_EASILY_MISTAKEN = {"fixed_cost", "distance_cost", "returns", "open_route", "prize", *AXLE_COLUMNS}
_NEARLY_EQUAL = 0.85
_PARTS_OF_DAY = _words("am pm morning afternoon evening matin manana tarde", "mittag 上午 下午")
_HHMM = re.compile("(0?[4-9]|1[0-9]|2[0-3])(00|15|30|45)")
_WEIGHTS = ("weight", "line_weight", "customer_weight", "max_weight")
_COUNTS = ("quantity", "count", "euro_pallets", "industrial_pallets", "half_pallets")


def account_for(tables: Mapping[str, Table], document: Document) -> None:
    """Judge the columns of an instance's tables, which have these roles, and record them all."""
    for table in tables.values():
        for heading in table.unknown:
            cells = list(islice(table.cells(heading), _SAMPLE))
            if cells and (why := _objection(heading, cells, table, list(tables.values()))):
                table.complain(
                    f"the column {heading.text!r} {why}. Say what it is with "
                    f'--column "{heading.text}=FIELD", or leave it out with '
                    f'--ignore-column "{heading.text}"'
                )
        if not table.faults:
            name_unread(table, document)
        _record(table, document)


def check_spelling(table: Table) -> None:
    """In a plan, a column that looks like a missing one misspelt is a fault."""
    for heading in table.unknown:
        if close := _misspelt(heading, table):
            table.complain(f"unknown column {heading.text!r}; did you mean {close!r}?")


def name_unread(table: Table, document: Document) -> None:
    """Warn of the filled columns that were neither used nor ignored on request."""
    unread = [h.text for h in sorted(table.unknown) if next(table.cells(h), None) is not None]
    if unread:
        label = table.grid.label or "the table"
        warn(document.source, f"{label} has columns that were not read: {', '.join(unread)}.")


def _record(table: Table, document: Document) -> None:
    uses: list[tuple[Heading, str | None]] = [
        (h, key) for key, hs in table.used.items() for h in hs
    ]
    uses += [(heading, None) for heading in table.ignored]
    uses += [(heading, "unit") for heading in table.unit_columns]
    uses += [(h, None) for h in table.unknown if next(table.cells(h), None) is not None]
    document.columns += [
        ColumnUse(table.grid.name, h.text, key, h.unit if key else "")
        for h, key in sorted(uses, key=lambda use: use[0].k)
    ]


def _objection(heading: Heading, cells: list[Any], table: Table, tables: list[Table]) -> str | None:
    """Why a column must not be passed over."""
    words = _spaced(heading)
    has_figures = any(_is_figure(cell) for cell in cells)
    if _NEVER_A_RULE.search(words):
        return None
    if _is_unmodelled(words, cells, has_figures, table, tables):
        return "states a rule that is not modelled"
    if meant := _unclear_rule(words, cells, has_figures, table):
        return f"looks like {meant}"
    if _HARMLESS.search(words) and not re.match("(number|no) of|anzahl", words):
        return None
    again = names_of(table.schema).get(re.sub("^(second|2nd)|[23]$", "", heading.name), "")
    if has_figures and heading.name not in names_of(table.schema) and again in table.used:
        is_limit = table.schema[again].kind in ("moment", "window", "weight", "size", "number")
        return f"looks like a second {again}; give it a row of its own" if is_limit else None
    peers = [other for other in tables if other.schema is table.schema]
    close = _misspelt(heading, table)
    if close and not any(other.has(close) for other in peers):
        is_worded = table.schema[close].kind in ("name", "flag")
        if has_figures or (is_worded and close != "item"):
            return f"is unknown; did you mean {close!r}?"
    family = _family(heading, words, cells) if has_figures or _is_part_of_day(cells) else None
    if heading.name in ("euro", "eur") and has_figures and not table.has(*_COUNTS):
        family = "count"  # pallets, unless it is money
    has_one_end = table.has("ready", "open") != table.has("due", "close")
    if family is None and has_one_end and all(_HHMM.fullmatch(str(cell)) for cell in cells):
        return "looks like the missing end of a time window"
    if family and _is_missing(family, cells, table, peers):
        return f"looks like a {family}, and that rule would be missing without it"
    return None


def _spaced(heading: Heading) -> str:
    return " ".join(map(folded, words_of(heading.text.replace("#", " no"))))


def _is_unmodelled(
    words: str, cells: list[Any], has_figures: bool, table: Table, tables: Sequence[Table]
) -> bool:
    if has_figures and _VOLUME.search(words):
        # A volume binds only if goods and vehicles both have one, or if nothing else gives sizes.
        others = (h for other in tables if other.schema is not table.schema for h in other.unknown)
        has_sizes = table.has("length", "pallet_type", *_COUNTS[2:])
        return not has_sizes or any(_VOLUME.search(_spaced(heading)) for heading in others)
    if table.schema is VEHICLES:
        is_spaces = has_figures and _SPACES.search(words) and not table.has("length")
        is_wage = _COSTS.search(words) and _BY_TIME.search(words)
        return bool(is_spaces or (has_figures and (is_wage or _VEHICLE_RULES.search(words))))
    if table.schema is DEPOTS:
        return has_figures and bool(re.search("capac|kapaz|容量", words))
    if words in ("depot", "from depot", "warehouse", "lager", "仓库"):
        return any(other.schema is DEPOTS and len(other.rows) > 1 for other in tables)
    return bool(_ORDER_RULES.search(words)) and not _HARMLESS.search(words)


def _unclear_rule(words: str, cells: list[Any], has_figures: bool, table: Table) -> str | None:
    """What a column seems to state, and the fields that could hold it."""
    is_harmless = _HARMLESS.search(words)
    if table.schema is VEHICLES:
        found = {
            "a cost (fixed cost, distance cost)": has_figures and _COSTS.search(words),
            "a figure of an axle (such as rear axle y, rear axle empty, rear axle max)": has_figures
            and _AXLES.search(words),
            "a shift (open, close)": not is_harmless and any(map(_is_time_of_day, cells)),
            "the end of a route (returns, close)": re.search(r"\breturns?\b", words),
        }
    elif table.schema is DEPOTS or is_harmless:
        return None
    else:
        found = {
            "the cost of leaving a customer out (prize)": _PRIZES.search(words),
            "the types that may serve a customer (vehicles)": _ACCESS.search(words),
        }
    return next((meant for meant, is_found in found.items() if is_found), None)


def _misspelt(heading: Heading, table: Table) -> str | None:
    missing = {
        name: key
        for key, column in table.schema.items()
        if not table.has(key) and (column.synonyms or column.kind == "flag")
        for name in (folded(key), *names_in(column.synonyms))
        if len(name) > 2
    }
    if heading.name == "height" or heading.name in names_of(table.schema):
        return None
    wary = _EASILY_MISTAKEN | ({"open", "close"} if table.schema is VEHICLES else set())
    usual = [name for name, key in missing.items() if key not in wary]
    longer = [name for name in missing if len(name) > 6]
    close = suggestion(heading.name, usual) or next(
        iter(get_close_matches(heading.name[:60], longer, 1, _NEARLY_EQUAL)), ""
    )
    return missing.get(close)


def _family(heading: Heading, words: str, cells: list[Any]) -> str | None:
    if all(map(is_date, cells)):
        return "day" if len(set(cells)) > 1 and re.search("deliver|due|liefer", words) else None
    for unit in (heading.unit, *(split_unit(cell)[1] for cell in cells)):
        if dimension := "time" if unit == HHMM else dimension_of(unit):
            return dimension
    if any(map(_is_time_of_day, cells)) or _is_part_of_day(cells):
        return "time"
    if all(map(split_sizes, cells)):
        return "size"
    return next((family for family, found in _FAMILIES.items() if found.search(words)), None)


def _is_missing(family: str, cells: list[Any], table: Table, peers: Sequence[Table]) -> bool:
    def has(*keys: str) -> bool:
        return any(peer.has(*keys) for peer in peers)

    if family == "time" and table.schema is not VEHICLES:
        has_window = has("ready", "open") and has("due", "close")
        if any(map(_is_time_of_day, cells)) or _is_part_of_day(cells) or "open" in table.schema:
            return not has_window
        return not has("service") or not has("due")
    if family == "size" and "length" in table.schema:
        return not (has("length") and has("width")) and not has("pallet_type", *_COUNTS[2:])
    if family == "count" and has(*_COUNTS[2:]):
        return True  # Each kind of load has its column, and this is one more kind.
    keys = {
        "weight": _WEIGHTS,
        "count": _COUNTS,
        "distance": ("max_distance",),
        "time": ("max_duration",),
        "day": ("date",),
    }.get(family, ())
    return any(key in table.schema for key in keys) and not has(*keys)


def _is_figure(cell: Any) -> bool:
    if isinstance(cell, str):
        number = split_unit(cell)[0]
        is_plain = not isinstance(number, str) or re.fullmatch(r"[-+]?[\d.,' ]*\d", number)
        return bool(is_plain or split_sizes(cell) or _minutes(cell) is not None or is_date(cell))
    return isinstance(cell, int | float | Stamp | Unreadable) and not isinstance(cell, bool)


def _is_part_of_day(cells: list[Any]) -> bool:
    return all(isinstance(cell, str) and _PARTS_OF_DAY.fullmatch(folded(cell)) for cell in cells)


def _is_time_of_day(cell: Any) -> bool:
    return (_minutes(cell) or 0) > _LONGEST_STOP


def _minutes(cell: Any) -> float | None:
    """The time in a cell that is plainly written as a time or a window."""
    with suppress(ValueError):
        if is_padded_clock(cell) and _HHMM.fullmatch(as_name(cell)):
            return as_hhmm(cell)
        if isinstance(cell, str) and re.search(r":|[ap]m|\d{4}\D+\d{4}", cell, re.I):
            start, end = split_window(cell) or (cell, None)
            cell = end or start
        dated = as_dated(cell)
        return dated.minutes if dated else as_clock(cell)
    return None
