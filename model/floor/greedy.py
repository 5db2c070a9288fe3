"""One pass of lowest-first placement, which spares easy loads the solver."""

from time import monotonic

from .geometry import ACROSS, ALONG, Floor, Spot

Skyline = list[tuple[int, int]]
"""From each x, up to the next one, the floor is taken as far as y."""


def load_greedily(floor: Floor, deadline: float) -> list[Spot] | None:
    """A spot for each piece, or None, which proves nothing."""
    turns = any(len(piece.shapes) > 1 for piece in floor.pieces)
    for preferred in (0, 1, None) if turns else (0,):
        if (spots := _fill(floor, preferred, deadline)) is not None:
            return spots
    return None


def _fill(floor: Floor, preferred: int | None, deadline: float) -> list[Spot] | None:
    pieces, (width, length) = floor.pieces, floor.size
    skyline = [(0, 0)]
    spots: dict[int, Spot] = {}
    for i in sorted(range(len(pieces)), key=lambda i: (-pieces[i].stop, -pieces[i].least(ACROSS))):
        options = [
            (preferred not in (None, k), y, y + shape[ALONG], x, k)
            for k, shape in enumerate(pieces[i].shapes)
            for x, y in _rests(skyline, shape[ACROSS], width)
            if y + shape[ALONG] <= length
        ]
        if not options or (len(spots) % 64 == 63 and monotonic() > deadline):
            return None
        _, y, rear, x, k = min(options)
        spots[i] = Spot(x, y, k)
        skyline = _raised(skyline, x, x + pieces[i].shapes[k][ACROSS], rear)
    return [spots[i] for i in range(len(pieces))]


def _rests(skyline: Skyline, across: int, width: int) -> list[tuple[int, int]]:
    rests = []
    for first, (x, y) in enumerate(skyline):
        if x + across > width:
            break
        following = first + 1
        while following < len(skyline) and skyline[following][0] < x + across:
            y = max(y, skyline[following][1])
            following += 1
        rests.append((x, y))
    return rests


def _raised(skyline: Skyline, left: int, right: int, rear: int) -> Skyline:
    beyond = [y for x, y in skyline if x <= right][-1]
    before = [step for step in skyline if step[0] < left]
    return [*before, (left, rear), (right, beyond), *(s for s in skyline if s[0] > right)]
