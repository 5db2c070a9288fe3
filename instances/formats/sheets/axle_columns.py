"""A vehicle's axles as columns of its row: their names, and the way to and from `axles`."""

from itertools import product
from typing import Any

from ..document import Document

_AXLES = {
    "front": "front axle, front, steer axle, steering axle, axles front, Vorderachse, "
    "essieu avant, eje delantero, 前轴",
    "drive": "drive axle, drive, driven axle, axles drive, Antriebsachse, essieu moteur, "
    "eje motriz, eje tractor, 驱动轴",
    "rear": "rear axle, rear, rear axles, back axle, trailer axle, trailer axles, axles rear, "
    "Hinterachse, Aufliegerachse, essieu arrière, eje trasero, 后轴",
}
# An underscore stands for the axle.
_FIGURES = {
    "y": "_ y, _ position, _ pos, position _, position of _, position de l'_, posición _, "
    "posición del _, _ 位置",
    "empty": "_ empty, _ empty load, _ empty weight, _ load empty, _ unladen, _ unladen weight, "
    "_ tare, _ kerb weight, empty _, empty _ load, unladen _, unladen _ load, tare _, _ leer, "
    "Leergewicht _, Leerlast _, _ à vide, poids à vide _, charge à vide _, tara _, _ en vacío, "
    "_ vacío, _ 空载, _ 空载轴荷, _ 自重",
    "max": "_ max, _ maximum, _ limit, _ max load, _ max weight, _ load max, _ load limit, "
    "_ weight limit, _ capacity, _ rating, max _, maximum _, max _ load, maximum _ load, "
    "max _ weight, max load _, max weight _, max mass _, GAWR _, _ GAWR, zul Achslast _, "
    "max Achslast _, charge max _, charge maximale _, carga máxima _, peso máximo _, _ máximo, "
    "_ 限重, _ 最大载荷, _ 最大轴荷",
    "min": "_ min, _ minimum, _ min load, _ minimum load, _ min weight, _ load min, min _, "
    "minimum _, min _ load, minimum _ load, min load _, Mindestlast _, Mindestachslast _, "
    "charge min _, charge minimale _, carga mínima _, _ mínimo, _ 最小载荷, _ 最小轴荷",
}
_GERMAN_SIDES = {"front": ("vorn", "vorne"), "rear": ("hinten",)}
_GERMAN_FIGURES = {
    "y": "Achsposition _",
    "empty": "Leerachslast _, Achslast leer _, Achslast _ leer",
    "max": "zul Achslast _, zulässige Achslast _, max Achslast _, Achslast _ max, Achslast _",
    "min": "Mindestachslast _, min Achslast _, Achslast _ min",
}

PATHS: dict[str, tuple[str, ...]] = {
    **{f"{axle}_axle_{figure}": (axle, figure) for axle, figure in product(_AXLES, _FIGURES)},
    "kingpin": ("kingpin",),
    "gaps": ("gaps",),
}
"""Each column, with the place of its value in `axles`."""


def _headers(axle: str, figure: str) -> str:
    lists = [_FIGURES[figure].replace("_", name) for name in _AXLES[axle].split(", ")]
    lists += [_GERMAN_FIGURES[figure].replace("_", side) for side in _GERMAN_SIDES.get(axle, ())]
    return ", ".join(lists)


HEADERS = {key: _headers(*path) for key, path in PATHS.items() if len(path) == 2} | {
    "kingpin": "kingpin y, kingpin position, axles kingpin, fifth wheel, fifth wheel position, "
    "Königszapfen, Position Königszapfen, Sattelzapfen, pivot d'attelage, position du pivot, "
    "perno rey, pivote de acoplamiento, quinta rueda, 牵引销, 牵引销位置",
    "gaps": "gaps allowed, allow gaps, load gaps, axles gaps, Lücken, Lücken erlaubt, Ladelücken, "
    "espaces autorisés, vides autorisés, huecos, huecos permitidos, 允许间隙, 允许空隙",
}


def flattened(axles: dict[str, Any]) -> dict[str, Any]:
    """The cells of a vehicle's `axles`."""
    return {
        key: axles.get(first, {}).get(rest[0]) if rest else axles.get(first)
        for key, (first, *rest) in PATHS.items()
    }


def nest_axles(document: Document) -> None:
    """Gather each vehicle's cells in its `axles`. `gaps` alone makes none."""
    for k, vehicle in enumerate(document.fields["vehicles"]):
        cells = {key: vehicle.pop(key) for key in PATHS if key in vehicle}
        if not cells.keys() - {"gaps"}:
            continue
        axles: dict[str, Any] = {"front": {}, "rear": {}}
        row = "vehicles", k
        for key, path in PATHS.items():
            if key in cells:
                holder = axles.setdefault(path[0], {}) if len(path) == 2 else axles
                holder[path[-1]] = cells[key]
            if (*row, key) in document.unread:
                document.unread.add((*row, "axles", *path))
            document.places[*row, "axles", *path] = (
                f"{document.places[row]}, {key.replace('_', ' ')}"
            )
        document.places[*row, "axles", "drive"] = f"{document.places[row]}, drive axle y"
        vehicle["axles"] = axles
