"""The text being read, and the line and column of each of its byte offsets."""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.libc.stdint import int32_t, uint8_t
from cython.cimports.libc.string import memchr

from fzn_sugar.flatzinc.source import let_others_run
from fzn_sugar.model.values import ModelError

if not cython.compiled:
    from cython.cimports.fzn_sugar.flatzinc.text import Place

STRIDE = cython.declare(int32_t, 512)


class Text:
    if not cython.compiled:
        data: bytearray  # UTF-8. Python keeps a zero byte after it, at which the lexer stops.
        start: cython.pointer[uint8_t]
        size: int
        milestones: Vec[Place]  # The place of every STRIDE-th byte, as far as has been needed.
        reached: int  # The offset last located,
        place: Place  # and its place.
        steps: int

        def step(self) -> int: ...

    def __init__(self, data: bytearray) -> None:
        self.data, self.size = data, len(data)
        self.start = cython.cast(cython.pointer[uint8_t], data)
        self.place.line = self.place.column = 1
        self.milestones.push(self.place)

    def pause(self) -> int:
        let_others_run()
        return 0

    def locate(self, offset: int32_t) -> "Place":
        """Linear time in all for offsets that rise, and at most STRIDE steps for any other."""
        nearest: int32_t = min(offset // STRIDE, self.milestones.size() - 1)
        if not nearest * STRIDE <= self.reached <= offset:
            self.reached, self.place = nearest * STRIDE, self.milestones[nearest]
        while self.reached < offset:
            milestone: int32_t = self.milestones.size() * STRIDE
            stop: int32_t = min(offset, milestone)
            self.walk_to(stop)
            if stop == milestone:
                self.milestones.push(self.place)
                self.step()
        return self.place

    def walk_to(self, stop: int32_t) -> None:
        at: int32_t = self.reached
        while newline := memchr(self.start + at, ord("\n"), stop - at):
            at = cython.cast(cython.pointer[uint8_t], newline) - self.start + 1
            self.place.line += 1
            self.place.column = 1
        characters: int32_t = 0
        for i in range(at, stop):
            characters += self.start[i] & 0xC0 != 0x80  # Not the continuation of a character.
        self.place.column += characters
        self.reached = stop

    def position(self, offset: int32_t) -> tuple[int, int]:
        place = self.locate(max(0, min(offset, self.size)))
        return place.line, place.column

    def error(self, cause: str, offset: int32_t) -> ModelError:
        return ModelError(cause, *self.position(offset))
