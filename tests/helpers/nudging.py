"""A pytest plugin that rounds as another processor might, to find tests that sit on an edge.

With `--nudge=SEED`, whatever passes into or out of LAPACK is moved by up to an ulp, and so are the
rounded entries of a matrix that is given to the package. With `--permute=SEED`, the functions whose
result is a number or a matrix work on PAPᵀ, for a random permutation P, except in tests that are
marked `unpermuted`.
"""

import functools

import numpy as np
import scipy.linalg

import ybnb
from ybnb.linalg import checks
from ybnb.linalg.floating import factors

FACTORISATIONS = {
    np.linalg: "eig eigvals inv lstsq pinv qr solve svd".split(),  # noqa: SIM905
    scipy.linalg: "eig lstsq lu lu_solve pinv qr schur solve svd svdvals".split(),  # noqa: SIM905
}
#: Of the routines that are called by name, those that round. The others only scale or estimate.
ROUTINES = {"getrf", "getrs", "geqp3", "ormqr", "trsen", "trsyl", "trtri", "tzrzf"}
PERMUTED = ["rank", "index", "pinv", "drazin", "sign", "solve", "refine", "spectral_sum"]
#: Numbers whose last 20 bits are 0 were almost surely found without rounding, and so everywhere.
LAST_DIGITS = np.uint64(2**20 - 1)
MANTISSA, SCRAMBLER = np.uint64(2**52 - 1), np.uint64(0x9E3779B97F4A7C15)


def nudged(value, seed):
    """The last bit of each number is drawn anew, from its other digits.

    So equal, opposite and doubled numbers stay so, and a second nudge changes nothing.
    """
    if isinstance(value, tuple):
        parts = [nudged(part, seed) for part in value]
        return type(value)(*parts) if hasattr(value, "_fields") else tuple(parts)
    if type(value) is not np.ndarray or value.dtype not in (float, complex) or not value.ndim:
        return value
    moved = value.copy(order="K")
    for part in (moved.real, moved.imag) if value.dtype == complex else (moved,):
        bits = part.view(np.uint64)
        digits = (bits & MANTISSA) >> 1
        coin = (digits * SCRAMBLER * np.uint64(2 * seed + 1)) >> 63
        bits[...] = np.where(digits & LAST_DIGITS, bits >> 1 << 1 | coin, bits)
    return moved


def nudging(function, seed):
    @functools.wraps(function)
    def moved(*arguments, **options):
        return nudged(function(*nudged(arguments, seed), **options), seed + 1)

    return moved


def nudging_routines(get, seed):
    def get_moved(names, *arguments, **options):
        if not isinstance(names, str):
            return [get_moved(name, *arguments, **options) for name in names]
        routine = get(names, *arguments, **options)
        return nudging(routine, seed) if names in ROUTINES else routine

    return get_moved


def nudging_input(convert, seed):
    def convert_moved(M):
        """In place, so that a test's truth is that of the same matrix. 0.1 is 0.1 everywhere."""
        array = convert(M)
        if array.dtype in (float, complex) and 0 < array.size <= 2500 and array.flags.writeable:
            typed = np.reshape([complex(f"{x:.14g}") == x for x in array.flat], array.shape)
            array[...] = np.where(typed, array, nudged(array, seed))
        return array

    return convert_moved


def is_square(M):
    return type(M) is np.ndarray and M.ndim == 2 and len(M) == len(M.T)


def permuting(function, seed):
    @functools.wraps(function)
    def permuted(A, *arguments, **options):
        if isinstance(A, list) and is_square(array := np.array(A, object)):
            A = np.array(A) if all(type(x) in (int, float) for x in array.flat) else A
        if not is_square(A) or permuting.is_paused:
            return function(A, *arguments, **options)
        order = np.random.default_rng(seed).permutation(len(A))

        def move(M, order):
            return M[np.ix_(order, order)] if is_square(M) and M.shape == A.shape else M

        result = function(*(move(M, order) for M in (A, *arguments)), **options)
        return move(result, np.argsort(order))

    return permuted


def pytest_runtest_setup(item):
    permuting.is_paused = bool(item.get_closest_marker("unpermuted"))


def pytest_addoption(parser):
    parser.addoption("--nudge", type=int, metavar="SEED")
    parser.addoption("--permute", type=int, metavar="SEED")


def pytest_configure(config):
    permuting.is_paused = False
    if (seed := config.option.nudge) is not None:
        for module, names in FACTORISATIONS.items():
            for name in names:
                setattr(module, name, nudging(getattr(module, name), seed))
        for module in scipy.linalg, factors:
            module.get_lapack_funcs = nudging_routines(module.get_lapack_funcs, seed)
        checks._array = nudging_input(checks._array, seed)
    if (seed := config.option.permute) is not None:
        for name in PERMUTED:
            setattr(ybnb, name, permuting(getattr(ybnb, name), seed))
