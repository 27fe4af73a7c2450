"""Restate a long programme in blocks of steps, so that its factorisation stays in the processor's cache.

A size stands in a row of every step, and a cap holds a column of every step. For each of those, PIQP's
factorisation reads the whole factor from memory once more. Given a copy of each size and a share of each cap,
a block is finished before the next begins. The optimum is the same, and the factorisation takes half the time.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse

from hres_core.model.layout import NO_STEP
from hres_core.solve.presolve import TYPICAL_COST
from hres_core.solve.program import Program

# Shorter blocks converge worse. With blocks ten times as long, PIQP's ordering of a large matrix never ends.
_BLOCK_STEPS = 168
# With fewer entries, a row or a column costs the factorisation little.
_DENSE = 1000


def suits(program: Program) -> bool:
    """A size with no price and no limit drifts to a huge value, and its copies then never agree.

    A tie-break is too small to share among copies: the size would come out larger than what is used.
    """
    dense = np.bincount(program.rows.indices, minlength=len(program.cost)) > _DENSE
    held = (program.cost > TYPICAL_COST) | ((program.cost == 0) & np.isfinite(program.upper))
    return bool(dense.any() and held[dense].all())


def in_blocks(program: Program) -> Program:
    """New columns and rows come last, so the leading values and duals answer ``program`` itself."""
    entries, (height, width) = program.rows.tocoo(), program.rows.shape
    row, column, value = entries.row.astype(int), entries.col.astype(int), entries.data
    block = np.where(program.step == NO_STEP, -1, program.step // _BLOCK_STEPS)[column]
    in_long_row = np.bincount(row)[row] > _DENSE
    row_block = np.full(height, -1)
    np.maximum.at(row_block, row[~in_long_row], block[~in_long_row])

    copied = (np.bincount(column)[column] > _DENSE) & (row_block[row] >= 0)
    originals, copy = _groups(column[copied], row_block[row[copied]])
    copies = width + np.arange(len(originals))
    column[copied] = copies[copy]
    ties = height + np.arange(len(copies))
    before = np.where(np.diff(originals, prepend=-1) != 0, originals, copies - 1)

    shared = in_long_row & (block >= 0)
    long_rows, share = _groups(row[shared], block[shared])
    shares = width + len(copies) + np.arange(len(long_rows))
    sums = height + len(copies) + np.arange(len(long_rows))
    row[shared] = sums[share]

    added = len(copies) + len(shares)
    ones = [(ties, copies, 1.0), (ties, before, -1.0), (long_rows, shares, 1.0), (sums, shares, -1.0)]
    values = np.concatenate([value, *(np.full(len(at), sign) for at, _, sign in ones)])
    rows = np.concatenate([row, *(at for at, _, _ in ones)])
    columns = np.concatenate([column, *(at for _, at, _ in ones)])
    # Each copy bears its part of the price, which keeps the duals of the ties small.
    cost = np.append(program.cost, np.zeros(added))
    cost[copies] = program.cost[originals] / np.bincount(originals)[originals]
    cost[originals] = 0.0
    return Program(
        cost,
        program.offset,
        sparse.csr_array((values, (rows, columns)), shape=(height + added, width + added)),
        np.append(program.row_lower, np.zeros(added)),
        np.append(program.row_upper, np.zeros(added)),
        np.append(program.lower, np.full(added, -np.inf)),
        np.append(program.upper, np.full(added, np.inf)),
        np.append(program.scale, np.ones(added)),
        np.append(program.whole, np.zeros(added, bool)),
        np.append(program.step, np.full(added, NO_STEP)),
    )


def _groups(owners: np.ndarray, blocks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The owner of each distinct pair of owner and block, in order; and each entry's pair."""
    count = int(blocks.max(initial=0)) + 1
    pairs, pair = np.unique(owners * count + blocks, return_inverse=True)
    return pairs // count, pair
