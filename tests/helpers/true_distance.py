"""The distance from X to a true solution for A as stored, in 120 digits, and matrices to try it on.

It shares no code with ybnb. Each function builds true solutions near X, so it gives an upper bound.
"""

import itertools

import mpmath
import numpy as np
import scipy.linalg
import sympy as sp

mp = mpmath.mp.clone()
mp.dps = 120


def rational(A):
    return sp.Matrix(*A.shape, [sp.Rational(z.real) + sp.I * sp.Rational(z.imag) for z in A.flat])


def _mp(M):
    return mp.matrix(np.asarray(M).tolist())


def _size(M):
    return mp.mnorm(M, "f")


def _by_null_vectors(A, X, commuting, nullity):
    """Against A + NZL* or NZ, for the nearest matrix of that nullity."""
    U, sigma, Vh = mp.svd(A)
    r = A.rows - nullity
    right, left = Vh[r:, :].H * Vh[r:, :], U[:, r:] * U[:, r:].H
    return _size(X - A - right * (X - A) * left if commuting else X - right * X)


def _by_eigenvectors(A, X, commuting):
    """Against AP, or a braid block with or without its conjugate. The eigenvalues must differ."""
    values, S = mp.eig(A)
    n, inverse = A.rows, S**-1

    def unit(i, j):
        return S[:, i] * inverse[j, :]

    def along(E, M):
        return mp.fdot(M, E, conjugate=True) / _size(E) ** 2

    Z = inverse * X * S
    if commuting:
        guess = [[int(abs(Z[i, i] - z) < abs(Z[i, i]))] for i, z in enumerate(values)]
        parts = [z * unit(i, i) for i, z in enumerate(values)]
        subsets = itertools.product(*([[0, 1]] * n if n < 6 else guess))
        return min(_size(sum(itertools.compress(parts, kept), -X)) for kept in subsets)

    def block(i, j, target):
        """The point of the conic that is nearest to the target, by Gauss–Newton on t."""
        lam, mu, E, F = values[i], values[j], unit(i, j), unit(j, i)
        a, d = mu**2 / (mu - lam), lam**2 / (lam - mu)
        fixed, c = a * unit(i, i) + d * unit(j, j), a * d - lam * mu
        ends = []
        for t in Z[i, j] or 1, along(E, target - fixed) or 1:
            for _ in range(3):
                t += along(E - c / t**2 * F, target - fixed - t * E - c / t * F)
            ends.append(fixed + t * E + c / t * F)
        return min(ends, key=lambda Y: _size(target - Y))

    def weight(pair):
        return sum(abs(Z[i, j]) * _size(S[:, i]) * _size(inverse[j, :]) for i in pair for j in pair)

    best = mp.inf
    for i, j in sorted(itertools.permutations(range(n), 2), key=weight, reverse=True)[:20]:
        best = min(best, _size(X - block(i, j, X)))
        if values[i].imag * values[j].imag > 1e-200 and all(x.imag == 0 for x in A):
            lam, mu, t = values[i], values[j], Z[i, j]
            a, d = mu**2 / (mu - lam), lam**2 / (lam - mu)
            Y = (
                a * unit(i, i)
                + d * unit(j, j)
                + t * unit(i, j)
                + (a * d - lam * mu) / (t or 1) * unit(j, i)
            )
            best = min(best, _size(X - Y - Y.conjugate()))
        if best < 1e-12 * _size(X):
            break
    return best


def true_distance(A, X, commuting, rounded_nullity=0):
    """Relative to ‖X‖. `rounded_nullity` is that of the matrix of which A is a rounding."""
    nullity = rounded_nullity or len(A) - rational(A).to_DM().to_field().rank()
    A, X = _mp(A), _mp(X)
    best = _by_null_vectors(A, X, commuting, nullity) if nullity else mp.inf
    if best > 1e-12 * _size(X):
        best = min(best, _by_eigenvectors(A, X, commuting))
    return float(best / _size(X))


def laplacian(weights):
    """The Laplacian of a weighted path."""
    steps = np.diff(np.eye(len(weights) + 1), axis=0)
    return steps.T * weights @ steps


def rotated(M, rng):
    Q = np.linalg.qr(rng.standard_normal(M.shape))[0]
    return Q @ M @ Q.T


def _singular_integers(n, rng):
    return rng.integers(-9, 10, (n, n - 1)) @ rng.integers(-9, 10, (n - 1, n))


def _scales(n, decades, rng):
    return 2.0 ** np.round(3.32 * decades * rng.random(n))


def _similar(M, scales):
    return scales[:, None] * M / scales


def _graded_values(n, decades, rng):
    U, V = np.linalg.qr(rng.standard_normal((2, n, n)))[0]
    return U * np.logspace(0, -decades, n) @ V


#: Kinds of awkward matrices, from an order, a number of decades and a generator.
KINDS = {
    "diagonal": lambda n, d, rng: np.diag(np.logspace(0, -d, n)),
    "graded singular values": _graded_values,
    "graded eigenvalues": lambda n, d, rng: rotated(np.diag(np.logspace(0, -d, n)), rng),
    "scaled rows": lambda n, d, rng: _scales(n, d, rng)[:, None] * rng.standard_normal((n, n)),
    "scaled basis": lambda n, d, rng: _similar(rng.standard_normal((n, n)), _scales(n, d, rng)),
    "singular, scaled basis": lambda n, d, rng: _similar(
        _singular_integers(n, rng), _scales(n, d, rng)
    ),
    "singular, scaled columns": lambda n, d, rng: _singular_integers(n, rng) * _scales(n, d, rng),
    "triangular": lambda n, d, rng: (
        np.triu(rng.standard_normal((n, n)), 1) * 10.0**d + np.diag(1 + rng.random(n))
    ),
    "path Laplacian": lambda n, d, rng: laplacian(_scales(n - 1, min(d, 15), rng)),
    "close eigenvalues": lambda n, d, rng: rotated(
        np.diag(1 + np.arange(n) * 10.0 ** -min(d / 2, 12)), rng
    ),
    "nearly defective": lambda n, d, rng: rotated(
        np.diag(1 + np.arange(n) * 10.0 ** -(d / 4 / n)) + np.eye(n, k=1), rng
    ),
    "Hilbert": lambda n, d, rng: scipy.linalg.hilbert(n + int(d) // 3),
}


def rounded_nullity(A):
    """How many singular values are rounding errors, if the others stand clear and A is dense."""
    sigma = scipy.linalg.svdvals(A) / np.linalg.norm(A)
    clear = ((sigma < 1e-14) | (sigma > 1e-8)).all() and abs(A).min() > 1e-5 * abs(A).max()
    return int((sigma < 1e-14).sum()) if clear else 0
