"""Skylines for the exact floor search: placing a piece, and what the other pieces can still use.

A skyline is a run of segments from the left wall to the right. Each has its right `end` and the
`room` that is left between the load and the door. Sizes are whole numbers of any magnitude. Areas
are doubles, and every test on them allows for their rounding.
"""

from ...runtime.jit import inlined
from ...runtime.records import Array, Record, record
from .remainder import longest_sum

SEGMENT = record(end="i8", room="i8")
BAND = record(span="i8", room="i8", depth="i8", area="f8")


@inlined
def place(line: Array, left: int, right: int, room: int, rest: Record, into: Array) -> int:
    """Write the skyline that has `room` from `left` to `right`, and count its segments.

    Floor that the pieces of `rest` cannot use is given up, so that more skylines are equal.
    """
    count, start = 0, 0
    for segment in line:
        if start < left:
            count = _append(into, count, min(segment.end, left), segment.room, rest)
        if start <= left < segment.end:
            count = _append(into, count, right, room, rest)
        if segment.end > right:
            count = _append(into, count, segment.end, segment.room, rest)
        start = segment.end
    return _close_wells(into, count, 0, rest)


@inlined
def _append(line: Array, count: int, end: int, room: int, rest: Record) -> int:
    """Pushed against the door, the remaining pieces reach only as far as a sum of their lengths."""
    room = longest_sum(rest.along, room)
    count = _close_wells(line, count, room, rest)
    count -= count > 0 and line[count - 1].room == room
    line[count].end, line[count].room = end, room
    return count + 1


@inlined
def _close_wells(line: Array, count: int, next_room: int, rest: Record) -> int:
    """Fill the last segment up to its neighbours for as long as it is a well that takes nothing."""
    while count > 0:
        last = line[count - 1]
        start, before = (line[count - 2].end, line[count - 2].room) if count > 1 else (0, 0)
        if last.room <= max(before, next_room) or _takes_any(rest, last.end - start, last.room):
            break
        if count > 1 and before >= next_room:
            line[count - 2].end = last.end
            count -= 1
        else:
            last.room = next_room
    return count


@inlined
def _takes_any(rest: Record, span: int, room: int) -> bool:
    for k in range(rest.num_shapes):
        if rest.widths[k] > span:
            break
        if rest.lengths[k] <= room:
            return True
    return False


@inlined
def free_area(line: Array) -> float:
    """The floor between the skyline and the door."""
    area, start = 0.0, 0
    for segment in line:
        area += float(segment.end - start) * segment.room
        start = segment.end
    return area


@inlined
def usable_area(line: Array, rest: Record, bands: Array) -> float:
    """A bound on the area that `rest` can cover: in each band, only a sum of its widths."""
    usable = 0.0
    for band in bands[: _list_bands(line, rest, bands)]:
        usable += band.area
    return usable


@inlined
def may_take(line: Array, rest: Record, pieces: Array, bands: Array, noise: float) -> bool:
    """False if the wide pieces overfill the wide bands, or the long pieces the long lanes."""
    bands = bands[: _list_bands(line, rest, bands)]
    area = length = 0.0
    for k in range(rest.num_pieces):
        piece = pieces[rest.widest_first[k]]
        area, length = area + piece.area, length + piece.short
        has_place, offered, rows = False, 0.0, 0.0
        for band in bands:
            if band.span >= piece.narrow:
                offered += band.area
                rows += band.depth * float(int(band.span * piece.per_narrow))
                has_place |= (band.span >= piece.width and band.room >= piece.length) or (
                    band.span >= piece.other_width and band.room >= piece.other_length
                )
        if not has_place or offered + noise < area or rows < length:
            return False
    area = width = 0.0
    for k in range(rest.num_pieces):
        piece = pieces[rest.longest_first[k]]
        area, width = area + piece.area, width + piece.narrow
        offered, lanes, start = 0.0, 0.0, 0
        for segment in line:
            breadth, start = float(segment.end - start), segment.end
            offered += breadth * segment.room * (segment.room >= piece.short)
            lanes += breadth * float(int(segment.room * piece.per_short))
        if offered + noise < area or lanes < width:
            return False
    return True


@inlined
def _list_bands(line: Array, rest: Record, bands: Array) -> int:
    """Cut the free floor into bands across it, each as wide as the skyline allows."""
    count = 0
    for i in range(len(line)):
        room, first, last = line[i].room, i, i
        while first > 0 and line[first - 1].room > room:
            first -= 1
        if room == 0 or (first > 0 and line[first - 1].room == room):
            continue
        while last + 1 < len(line) and line[last + 1].room >= room:
            last += 1
        start, before = (line[first - 1].end, line[first - 1].room) if first else (0, 0)
        after = line[last + 1].room if last + 1 < len(line) else 0
        band = bands[count]
        band.span, band.room, band.depth = line[last].end - start, room, room - max(before, after)
        band.area = float(longest_sum(rest.across, band.span)) * band.depth
        count += 1
    return count


@inlined
def is_within(line: Array, other: Array, is_mirrored: bool) -> bool:
    """Whether `line` nowhere has more room than `other`, or than its mirror image."""
    last, width = len(other) - 1, line[len(line) - 1].end
    i = k = 0
    while i < len(line):
        room, end = other[k].room, other[k].end
        if is_mirrored:
            room, end = other[last - k].room, width - (other[last - k - 1].end if k < last else 0)
        if line[i].room > room:
            return False
        i, k = i + (line[i].end <= end), k + (end <= line[i].end)
    return True
