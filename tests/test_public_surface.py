"""Programs written against a release keep working. Never take a line out of the pinned list."""

from public_surface import current, pinned


def test_nothing_that_was_released_is_dropped():
    missing = pinned() - current()
    assert sorted(line for line in missing if not line.endswith(" required")) == []


def test_every_addition_is_deliberate():
    """This also fails if an argument becomes required. See public_surface.py for how to pin."""
    assert sorted(current() - pinned()) == []
