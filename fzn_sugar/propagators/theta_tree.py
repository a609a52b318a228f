"""Vilím's theta-lambda tree: when a set of tasks on one machine can be done, at the earliest.

The leaves are the tasks, by earliest start. White tasks are in the set, and of the grey ones the
one that delays it most may join. Node 1 is the root. After changing a leaf, call an `update`.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE
from cython.cimports.libc.stdint import int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.propagators.theta_tree import Node

NEVER = cython.declare(int64_t, -(1 << 62))  # The end of no tasks.


class ThetaTree:
    if not cython.compiled:
        nodes: Vec[Node]
        first_leaf: int32_t

    def clear(self, leaves: int32_t) -> None:
        self.first_leaf = 1
        while self.first_leaf < leaves:
            self.first_leaf *= 2
        self.nodes.grow(2 * self.first_leaf)
        self.erase(0)
        for i in range(1, 2 * self.first_leaf):
            self.nodes[i] = self.nodes[self.first_leaf]

    def put(self, leaf: int32_t, start: int64_t, length: int64_t, grey: int32_t) -> None:
        """`grey` is what to call a grey task, and NONE for a white one."""
        node = cython.address(self.nodes[self.first_leaf + leaf])
        node.length = length if grey == NONE else 0
        node.end = start + length if grey == NONE else NEVER
        node.grey_length, node.grey_end = length, start + length
        node.lengthener = node.delayer = grey

    def erase(self, leaf: int32_t) -> None:
        self.put(leaf, NEVER, 0, NONE)

    def update_ends(self, leaf: int32_t) -> None:
        """For a tree with no grey tasks."""
        nodes = self.nodes.data()
        i: int32_t = (self.first_leaf + leaf) >> 1
        while i:
            nodes[i].length = nodes[2 * i].length + nodes[2 * i + 1].length
            nodes[i].end = max(nodes[2 * i].end + nodes[2 * i + 1].length, nodes[2 * i + 1].end)
            i >>= 1

    def update(self, leaf: int32_t) -> None:
        i: int32_t = (self.first_leaf + leaf) >> 1
        while i:
            _join(self.nodes.data(), i)
            i >>= 1

    def update_all(self) -> None:
        for i in range(self.first_leaf - 1, 0, -1):
            _join(self.nodes.data(), i)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _join(nodes: cython.pointer[Node], i: int32_t) -> cython.void:
    node = cython.address(nodes[i])
    left, right = cython.address(nodes[2 * i]), cython.address(nodes[2 * i + 1])
    node.length = left.length + right.length
    node.end = max(left.end + right.length, right.end)
    node.grey_length, node.lengthener = left.grey_length + right.length, left.lengthener
    if left.length + right.grey_length > node.grey_length:
        node.grey_length, node.lengthener = left.length + right.grey_length, right.lengthener
    node.grey_end, node.delayer = right.grey_end, right.delayer
    if left.end + right.grey_length > node.grey_end:
        node.grey_end, node.delayer = left.end + right.grey_length, right.lengthener
    if left.grey_end + right.length > node.grey_end:
        node.grey_end, node.delayer = left.grey_end + right.length, left.delayer
