"""Real quantities as a solver's numbers, rounded so that no valid plan is ever lost."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import ceil
from typing import Self

from ...instances.values import TOLERANCE

Number = int | Fraction
Quantity = float | Decimal | Fraction


@dataclass(frozen=True)
class Scale:
    """Measures in `step`s: exactly if there is no `top`, else in whole steps, rounded down.

    Parts that are each rounded down sum to no more than their limit rounded down, so whatever
    was within a limit stays so. `top` is above every limit, and larger amounts are cut to it.
    """

    step: Fraction = Fraction(1)
    top: int | None = None

    @classmethod
    def on_grid(cls, unit: Quantity, largest: Quantity, resolution: int) -> Self:
        """For multiples of `unit`. Nothing is rounded unless `largest` needs too many steps."""
        step = Fraction(unit) * max(1, ceil(Fraction(largest) / Fraction(unit) / resolution))
        return cls(step, int(Fraction(largest) / step) + 1)

    @classmethod
    def up_to(cls, largest: Quantity, resolution: int) -> Self:
        """For real numbers. The step is a power of two, which keeps whole numbers exact."""
        step = Fraction(2 ** ceil(largest).bit_length(), resolution)
        return cls(step, resolution + 4)

    def amount(self, value: Quantity) -> Number:
        """`value` in steps."""
        if self.top is None:
            return Fraction(value) / self.step
        above, below = value.as_integer_ratio()
        return min(above * self.step.denominator // (below * self.step.numerator), self.top)

    def limit(self, value: Quantity) -> Number:
        """A limit on a time or a distance, with the tolerance that the rules allow.

        Of the two spare steps, one is for limits on a difference of rounded times and one for
        the audit's floating-point sums.
        """
        return self.amount(Fraction(value) + Fraction(TOLERANCE)) + (0 if self.top is None else 2)


@dataclass(frozen=True)
class Scales:
    """One scale for each kind of quantity. By default all are exact, in the problem's units.

    `burden` measures the weights that bear on axles. `blur` is 1 if sizes are rounded, and else 0.
    A piece that stands against another need share no less than `sliver` steps of its width.
    """

    size: Scale = Scale()
    area: Scale = Scale()
    weight: Scale = Scale()
    time: Scale = Scale()
    distance: Scale = Scale()
    burden: Scale = Scale()
    blur: int = 0
    sliver: Number = 0
