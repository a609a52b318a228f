"""A hash table that numbers names from 0 as they appear, with no Python object for any of them."""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.libc.stdint import int32_t, uint8_t, uint32_t, uint64_t
from cython.cimports.libc.string import memcmp, memcpy

if not cython.compiled:
    from cython.cimports.fzn_sugar.flatzinc.names import Slot

GOLDEN_RATIO = cython.declare(uint64_t, 0x9E3779B97F4A7C15)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def hash_of(spelling: cython.pointer[uint8_t], length: int32_t) -> uint32_t:
    state: uint64_t = length
    block: uint64_t = 0
    at: int32_t = 0
    while at + 8 <= length:
        memcpy(cython.address(block), spelling + at, 8)
        state = (state ^ block) * GOLDEN_RATIO
        state ^= state >> 32
        at += 8
    block = 0
    while at < length:
        block = block << 8 | spelling[at]
        at += 1
    state = (state ^ block) * GOLDEN_RATIO
    return (state ^ state >> 32) * GOLDEN_RATIO >> 32


class Names:
    if not cython.compiled:
        slots: Vec[Slot]  # Open addressing, at most half full. The size is a power of two.
        letters: Vec[uint8_t]
        starts: Vec[int32_t]  # Name n is letters[starts[n] : starts[n + 1]].

    def __init__(self) -> None:
        self.slots.grow(256)
        self.letters.reserve(1024)
        self.starts.push(0)

    def intern(self, spelling: cython.pointer[uint8_t], length: int32_t) -> int32_t:
        code: uint32_t = hash_of(spelling, length)
        mask: uint32_t = self.slots.size() - 1
        at: uint32_t = code & mask
        name: int32_t
        while self.slots[at].successor:
            if self.slots[at].hash == code:
                name = self.slots[at].successor - 1
                start: int32_t = self.starts[name]
                same_length: cython.bint = self.starts[name + 1] - start == length
                if same_length and memcmp(self.letters.data() + start, spelling, length) == 0:
                    return name
            at = (at + 1) & mask
        name = self.starts.size() - 1
        self.slots[at].hash, self.slots[at].successor = code, name + 1
        self.letters.grow(self.starts[name] + length)
        memcpy(self.letters.data() + self.starts[name], spelling, length)
        self.starts.push(self.letters.size())
        if 2 * name > self.slots.size():
            with cython.nogil:
                self.spread()
        return name

    def spread(self) -> None:
        larger = cython.declare(Vec[Slot])
        larger.grow(2 * self.slots.size())
        mask: uint32_t = larger.size() - 1
        for slot in self.slots:
            if slot.successor:
                at: uint32_t = slot.hash & mask
                while larger[at].successor:
                    at = (at + 1) & mask
                larger[at] = slot
        self.slots.swap(larger)

    def number(self, name: str) -> int32_t:
        encoded = name.encode("utf-8", "replace")
        return self.intern(cython.cast(cython.pointer[uint8_t], encoded), len(encoded))

    def spelling(self, name: int32_t) -> str:
        spelling = self.letters.data() + self.starts[name]
        return cython.cast(bytes, spelling[: self.starts[name + 1] - self.starts[name]]).decode()
