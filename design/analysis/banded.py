"""Cholesky's method on a sparse matrix, in dense blocks along its diagonal.

A frame's matrix is a narrow band once it is renumbered, and dense blocks run several times faster than sparse LU.
"""

from typing import Any

import numpy as np

from design.model.plan import Array

_SMALLEST_BLOCK = 48


class Banded:
    """The matrix is L·Lᵀ, and must be positive definite."""

    def __init__(self, matrix: Any) -> None:
        from scipy.linalg import blas, lapack
        from scipy.sparse.csgraph import reverse_cuthill_mckee

        size, self._blas = matrix.shape[0], blas
        self._order = reverse_cuthill_mckee(matrix, symmetric_mode=True) if size else np.zeros(0, dtype=int)
        matrix = matrix[self._order][:, self._order]
        reach = (
            np.maximum.accumulate(np.maximum.reduceat(matrix.indices, matrix.indptr[:-1])) + 1 if size else self._order
        )
        # Each block reaches no further than the next.
        self._blocks: list[tuple[slice, Array, Array]] = []
        start, end, link = 0, min(_SMALLEST_BLOCK, size), np.zeros((0, 0))
        while start < size:
            onward = min(max(int(reach[end - 1]), end + _SMALLEST_BLOCK), size)
            own = matrix[start:end, start:end].toarray().T
            if link.size:
                own = blas.dsyrk(-1.0, link, 1.0, own, lower=1, overwrite_c=1)
            lower, failed = lapack.dpotrf(own, lower=1, clean=0, overwrite_a=1)
            if failed:
                raise np.linalg.LinAlgError("The matrix is not positive definite.")
            link = matrix[start:end, end:onward].toarray().T
            link = blas.dtrsm(1.0, lower, link, side=1, lower=1, trans_a=1, overwrite_b=1) if link.size else link
            self._blocks.append((slice(start, end), lower, link))
            start, end = end, onward

    def forward(self, loads: Array) -> Array:
        """L⁻¹ times these, in the order of L's rows."""
        result = loads[self._order]
        for own, lower, link in self._blocks:
            result[own] = solved = self._blas.dtrsm(1.0, lower, result[own], lower=1)
            if link.size:
                result[own.stop : own.stop + len(link)] -= self._blas.dgemm(1.0, link, solved)
        return result

    def back(self, halfway: Array) -> Array:
        """Completes what `forward` began."""
        work, result = halfway.copy(), np.empty_like(halfway)
        for own, lower, link in reversed(self._blocks):
            if link.size:
                work[own] -= self._blas.dgemm(1.0, link, work[own.stop : own.stop + len(link)], trans_a=1)
            work[own] = self._blas.dtrsm(1.0, lower, work[own], lower=1, trans_a=1)
        result[self._order] = work
        return result


def substituted(factor: Array, loads: Array) -> Array:
    """What LAPACK's dpbtrs gives from the lower band of a Cholesky factor, but for all load cases at once.

    Read with its columns one shorter, a band holds the square blocks on the diagonal and under it.
    Its length must be a whole number of those.
    """
    from scipy.linalg import blas

    side = len(factor) - 1
    rows, parts = factor.T.reshape(-1, side + 1, side), list(loads.reshape(-1, side, loads.shape[1]))
    on, under = rows[:, :-1].transpose(0, 2, 1), rows[:, 1:].transpose(0, 2, 1)
    for i, own in enumerate(parts):
        parts[i] = blas.dtrsm(1.0, on[i], own - blas.dtrmm(1.0, under[i - 1], parts[i - 1]) if i else own, lower=1)
    for i in reversed(range(len(parts))):
        onward = blas.dtrmm(1.0, under[i], parts[i + 1], trans_a=1) if i + 1 < len(parts) else 0.0
        parts[i] = blas.dtrsm(1.0, on[i], parts[i] - onward, lower=1, trans_a=1)
    return np.concatenate(parts)
