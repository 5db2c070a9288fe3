"""One day, written in random dialects, is read as the same problem or refused for a named cause."""

import csv
import random
from decimal import Decimal
from itertools import groupby

import pytest
import xlsxwriter
from stowroute.instances import InputError
from workbooks import read_noting

# The first two order lines are one customer's. Sizes are metres, weights kg and times minutes.
LINES = [
    (0, 12, 5, 480, 750, 30, "1.2", "0.8", 4, 250),
    (0, 12, 5, 480, 750, 30, "1.2", "1", 2, 1200),
    (1, -8, 14, 555, 750, 15, "0.8", "0.6", 3, 75),
]
NAMES = {
    "utf-8": ("Łódź 商店", "Café"),
    "utf-16": ("Łódź 商店", "Café"),
    "cp1252": ("Müller Söhne", "Bäckerei"),
    "cp1250": ("Łódź Żabka", "Świt"),
    "cp1251": ("Ромашка", "Тверь"),
    "gb18030": ("北京商店", "上海物流"),
}
HEADERS = {
    "customer": ("customer", "Customer Name", "Kunde", "Client", "Cliente", "客户"),
    "ready": ("ready", "Deliver from", "Von", "Début", "Desde", "最早时间", "Gate unlocked"),
    "due": ("due", "Deliver by", "Bis", "Fin", "Hasta", "最晚时间", "Cut-off"),
    "window": ("Time window", "Zeitfenster", "Créneau", "时间窗"),
    "service": ("service", "Unload time", "Abladezeit", "Tiempo de servicio", "Wait time"),
    "length": ("length", "Länge", "Longueur", "Largo", "长度"),
    "width": ("width", "Breite", "Largeur", "Ancho", "宽度"),
    "sizes": ("Dimensions", "Maße"),
    "quantity": ("quantity", "Pallets", "Anzahl", "Quantité", "Cantidad", "数量", "Crates"),
    "weight": ("weight", "Weight per pallet", "Stückgewicht", "Poids unitaire", "单重", "Heft"),
    "total": ("Total weight", "Gesamtgewicht", "Peso total", "总重量"),
    "payload": ("max weight", "Payload", "Nutzlast", "Charge utile", "载重"),
}
UNKNOWN = ("Gate unlocked", "Cut-off", "Wait time", "Crates", "Heft")
UNITS = {
    "size": {"m": "1", "cm": "0.01", "mm": "0.001"},
    "weight": {"kg": "1", "t": "1000", "g": "0.001"},
    "distance": {"km": "1", "m": "0.001"},
    "time": {"min": "1", "h": "60"},
}
CLOCKS = (
    lambda h, m: f"{h:02d}:{m:02d}",
    lambda h, m: f"{h}:{m:02d}:00",
    lambda h, m: f"{(h - 1) % 12 + 1}:{m:02d} {'AP'[h >= 12]}M",
    lambda h, m: f"{h}h{m:02d}",
    lambda h, m: f"{h:02d}{m:02d}",
    lambda h, m: f"{h}{m:02d}",
    lambda h, m: f"2027-03-02 {h:02d}:{m:02d}",
)


class Dialect:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.is_book = rng.random() < 0.5
        self.encoding = "utf-8" if self.is_book else rng.choice(list(NAMES))
        self.delimiter, self.mark = rng.choice([",.", ";,", "\t.", "\t,", "|."])
        self.clock = rng.choice(CLOCKS)
        self.headers = []

    def header(self, key):
        names = HEADERS.get(key, (key,))
        fit = [n for n in names if n.encode(self.encoding, "replace").decode(self.encoding) == n]
        self.headers.append(name := self.rng.choice(fit))
        return self.rng.choice([name, name, name.upper(), name.lower()])

    def text(self, number):
        return f"{number.normalize():f}".replace(".", self.mark)

    def amounts(self, key, dimension, values):
        """A column with its unit in the header or in each cell."""
        unit, factor = self.rng.choice(list(UNITS[dimension].items()))
        numbers = [Decimal(value) / Decimal(factor) for value in values]
        style = self.rng.choice(["{} ({})", "{} [{}]", "{}_{}", "{} in {}", None])
        if style is None:
            return [self.header(key), *(f"{self.text(number)} {unit}" for number in numbers)]
        cells = map(float if self.is_book else self.text, numbers)
        return [style.format(self.header(key), unit), *cells]

    def window(self, readies, dues):
        ends = [[self.clock(*divmod(t, 60)) for t in times] for times in (readies, dues)]
        if self.rng.random() < 0.3:
            dash = self.rng.choice(["-", " - ", " to "])
            return [[self.header("window"), *map(dash.join, zip(*ends, strict=True))]]
        if self.is_book and self.rng.random() < 0.4:
            ends = [[(t / 1440,) for t in times] for times in (readies, dues)]
        return [[self.header("ready"), *ends[0]], [self.header("due"), *ends[1]]]

    def orders(self):
        who, x, y, ready, due, service, length, width, quantity, weight = zip(*LINES, strict=True)
        own = [
            self.amounts("x", "distance", x),
            self.amounts("y", "distance", y),
            *self.window(ready, due),
            self.amounts("service", "time", service),
        ]
        for column in own if self.rng.random() < 0.3 else ():
            column[2] = None
        goods = [self.amounts("length", "size", length), self.amounts("width", "size", width)]
        if (layout := self.rng.random()) < 0.2:
            goods = [["Pallet type", "Euro", "Industrial", "Half"]]
        elif layout < 0.4:
            pairs = zip(length, width, strict=True)
            cells = [f"{a} x {b} m".replace(".", self.mark) for a, b in pairs]
            goods = [[self.header("sizes"), *cells]]
        totals = [n * each for n, each in zip(quantity, weight, strict=True)]
        key, weights = self.rng.choice([("weight", weight), ("total", totals)])
        return [
            [self.header("customer"), *(NAMES[self.encoding][k] for k in who)],
            *own,
            *goods,
            [self.header("quantity"), *quantity],
            self.amounts(key, "weight", weights),
            *self.rng.sample([["Order No", "S1", "S2", "S3"], ["Price", 9, 8, 7]], 1),
        ]

    def write(self, folder):
        tables = {
            "depots": [["id", "Yard"], ["x (km)", 0], ["y (km)", 0]],
            "vehicles": [
                ["id", "Rigid"],
                ["count", 2],
                self.amounts("payload", "weight", [9000]),
                self.amounts("length", "size", ["7.2"]),
                self.amounts("width", "size", ["2.45"]),
            ],
            "orders": self.orders(),
        }
        for columns in tables.values():
            self.rng.shuffle(columns)
        top = self.rng.choice([0, 2])
        if self.is_book:
            return self.write_book(folder / "day.xlsx", tables, top)
        for name, columns in tables.items():
            with open(folder / f"{name}.csv", "w", encoding=self.encoding, newline="") as file:
                rows = [["Tuesday"], []][:top] + list(zip(*columns, strict=True))
                csv.writer(file, delimiter=self.delimiter).writerows(rows)
        return folder

    def write_book(self, path, tables, top):
        with xlsxwriter.Workbook(path, {"date_1904": self.rng.random() < 0.5}) as book:
            time = book.add_format({"num_format": self.rng.choice(["h:mm", "[h]:mm:ss", 33])})
            for name, columns in tables.items():
                sheet = book.add_worksheet(name)
                sheet.write(0, 0, "Tuesday")
                for k, column in enumerate(columns):
                    row = top
                    for cell, run in groupby(column):
                        size = len(list(run))
                        is_merged = size > 1 and cell is not None and self.rng.random() < 0.5
                        if is_merged:
                            sheet.merge_range(row, k, row + size - 1, k, "")
                        for own in range(row, row + (1 if is_merged else size)):
                            sheet.write(own, k, *((*cell, time) if type(cell) is tuple else [cell]))
                        row += size
        return path


def essence(problem):
    """The problem without its choice of units: sizes and weights as shares of the vehicle's."""
    (van,) = problem.vehicles
    return [van.count, van.width / van.length] + [
        (
            *(c.id, c.x, c.y, c.ready, c.due, c.service, c.total_weight / van.max_weight),
            [(i.length / van.length, i.width / van.length, i.quantity) for i in c.items],
        )
        for c in problem.customers
    ]


def expected(names):
    floor = Decimal("7.2")
    customers = []
    for k, name in enumerate(names):
        lines = [line for line in LINES if line[0] == k]
        weight = sum(Decimal(n * each) for *_, n, each in lines) / 9000
        items = [(Decimal(a) / floor, Decimal(b) / floor, n) for *_, a, b, n, _ in lines]
        customers.append((name, *lines[0][1:6], weight, items))
    return [2, Decimal("2.45") / floor, *customers]


@pytest.mark.parametrize("seed", range(200))
def test_no_dialect_gives_a_different_problem(tmp_path, seed):
    dialect = Dialect(seed)
    path = dialect.write(tmp_path)
    unknown = [header for header in dialect.headers if header in UNKNOWN]
    try:
        problem, _ = read_noting(path)
    except InputError as error:
        causes = [header.lower() for header in unknown] or ["may be minutes or", "ambiguous"]
        assert any(cause in str(error).lower() for cause in causes), error
    else:
        assert not unknown
        assert essence(problem) == expected(NAMES[dialect.encoding])
