"""Recipes for the rules on goods: area, shape, unloading order and rotation."""

from .drafts import LENGTH, WIDTH, Draft, Fields, items_in


def area(draft: Draft) -> None:
    """Pieces as wide as the floor, too many for one vehicle."""
    lengths = [draft.rng.randint(2, 7) for _ in draft.customers]
    for customer, length in zip(draft.customers, lengths, strict=True):
        draft.order(customer, (length, WIDTH))
    draft.limit(length=draft.rng.randint(max(lengths), sum(lengths) - 1))


def geometry(draft: Draft) -> None:
    """Random pieces, or two that cover under half the floor each but both need its centre."""
    rng = draft.rng
    if rng.random() < 0.5:
        for customer in rng.sample(draft.customers, 2):
            draft.order(customer, (LENGTH // 2 + rng.randint(1, 2), WIDTH // 2 + 1))
        return
    for customer in draft.customers:
        sizes = [(rng.randint(2, LENGTH // 2), rng.randint(1, WIDTH - 1)) for _ in range(2)]
        draft.order(customer, *sizes[: rng.randint(1, 2)])


def as_area(fields: Fields) -> None:
    """On a floor one unit wide, only the area of a piece counts."""
    for shape in (*fields["vehicles"], *items_in(fields)):
        if "length" in shape:
            shape.update(length=shape["length"] * shape["width"], width=1)
    for item in items_in(fields):
        item["rotatable"] = False


def lifo(draft: Draft) -> None:
    """Two pieces must stand side by side, but the stop between theirs gets one of full width."""
    rng = draft.rng
    first, middle, last = rng.sample(draft.customers, 3)
    middle.update({axis: (first[axis] + last[axis]) // 2 for axis in "xy"})
    long, lane = rng.randint(6, 9), rng.randint(2, WIDTH - 2)
    draft.order(first, (long, lane))
    draft.order(last, (long, WIDTH - lane))
    draft.order(middle, (LENGTH - long - 1, WIDTH))  # One row stays for the others' small pieces.


def free(draft: Draft) -> None:
    """The same goods, where the order does not matter."""
    lifo(draft)
    draft.rules["unloading"] = "free"


def no_rotation(draft: Draft) -> None:
    """Two of these pieces fit a floor as they are, and three if they are turned."""
    for customer in draft.customers:
        draft.order(customer, (LENGTH // 2, LENGTH // 3))
    if "rotation" in draft.features and draft.rng.random() < 0.5:
        draft.rules["rotation"] = True
        for customer in draft.customers:
            customer["items"][0]["rotatable"] = False


def rotation(draft: Draft) -> None:
    """The same goods, allowed to turn by the general rule or one by one."""
    draft.rules["rotation"] = draft.rng.random() < 0.5
    for customer in draft.customers:
        draft.order(customer, (LENGTH // 2, LENGTH // 3))
        if not draft.rules["rotation"]:
            customer["items"][0]["rotatable"] = True


def all_turning(fields: Fields) -> None:
    """Every piece may turn."""
    for item in items_in(fields):
        item["rotatable"] = True


def none_turning(fields: Fields) -> None:
    """No piece may turn."""
    for item in items_in(fields):
        item["rotatable"] = False


def free_unloading(fields: Fields) -> None:
    """Any order will do."""
    fields.setdefault("rules", {})["unloading"] = "free"
