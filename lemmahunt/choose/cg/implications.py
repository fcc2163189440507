"""Applies a list of implications to a large set of bits, without making a new integer for each."""

from array import array
from collections.abc import Iterable


class Implications:
    def __init__(self, steps: Iterable[tuple[int, int, int]]) -> None:
        """A step is the bits that it needs, those that it forbids, and the one that it earns; later steps see that."""
        # Each step is the place of the next, its tests as twice the bit plus the value wanted, and the bit earned.
        program: list[int] = []
        used = 0
        for needed, forbidden, earned in steps:
            tests = [2 * bit + 1 for bit in reversed(bit_numbers(needed))] + [2 * bit for bit in bit_numbers(forbidden)]
            program += [len(program) + len(tests) + 2, *tests, earned.bit_length() - 1]
            used |= needed | forbidden | earned
        self._program = array("i", program)
        self._size = used.bit_length() // 8 + 1

    def apply(self, bits: int) -> int:
        result = bytearray(bits.to_bytes(max(self._size, bits.bit_length() // 8 + 1), "little"))
        data, program, start = result, self._program, 0
        while start < len(program):
            place, start = start + 1, program[start]
            while place < start - 1:
                test = program[place]
                if (data[test >> 4] >> (test >> 1 & 7) ^ test) & 1:
                    break
                place += 1
            else:
                data[program[place] >> 3] |= 1 << (program[place] & 7)
        return int.from_bytes(result, "little")


def bit_numbers(bits: int) -> tuple[int, ...]:
    """Those that are set, in rising order."""
    numbers = []
    while bits:
        lowest = bits & -bits
        numbers.append(lowest.bit_length() - 1)
        bits ^= lowest
    return tuple(numbers)
