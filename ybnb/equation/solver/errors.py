"""When `solve` has nothing to return, and why. docs/solving.md has the proofs."""

from ...linalg import Arithmetic
from .request import Request


class NoSolutionError(ValueError):
    """`solve` has nothing to return. `proved` says that none exists, whatever the tolerance."""

    def __init__(self, reason: str, proved: bool = False, *, remedy: str = "") -> None:
        super().__init__(f"{reason}. {remedy}" if remedy else reason)
        self.reason, self.proved = reason, proved


def _none_exists(request: Request, reason: str, proved: bool) -> NoSolutionError:
    """The error, which names a kind of solution that A does have."""
    arithmetic, A, n = request.arithmetic, request.A, request.A.shape[0]
    reason = f"none exists: {reason}"
    if n == 1 and not arithmetic.is_zero(A, 0):
        return NoSolutionError(reason, proved)
    is_scalar = not arithmetic.rank(A - A[0, 0] * arithmetic.eye(n), arithmetic.size(A))
    call = "solve(A)" if is_scalar else "solve(A, commuting=False)"
    return NoSolutionError(reason, proved, remedy=f"For a solution of another kind, use {call}")


def refuse_scalar(request: Request) -> None:
    """Refuse the multiples of I that have no such solution. This needs no tolerance."""
    arithmetic, A, n = request.arithmetic, request.A, request.A.shape[0]
    if request.commuting:
        if n == 1 and not arithmetic.is_zero(A, 0):
            raise _none_exists(request, "a 1×1 matrix a ≠ 0 has only 0 and a", proved=True)
    elif not any(A[0, 1:]) and arithmetic.is_zero(A - A[0, 0] * arithmetic.eye(n), 0):
        reason = "A is a multiple of I, so every matrix commutes with it"
        raise _none_exists(request, reason, proved=True)


def refuse_if_impossible(request: Request, nullities: list[int]) -> None:
    """Refuse an A, with these `nullities`, that has no solution of the requested kind."""
    arithmetic: Arithmetic = request.arithmetic
    within = "" if arithmetic.exact else f" (to within tol={arithmetic.tolerance.value:.0e})"
    if obstacle := _obstacle(request, nullities):
        cause, effect = obstacle
        raise _none_exists(request, f"{cause}{within}, so {effect}", arithmetic.exact)


def _obstacle(request: Request, nullities: list[int]) -> tuple[str, str] | None:
    arithmetic, A, commuting, invertible, _ = request
    n, size = A.shape[0], arithmetic.size(A)
    if invertible and len(nullities) > 1:
        return f"A has index {len(nullities)}", "every solution is singular"
    if invertible and commuting and not nullities:
        return "A is nonsingular", "the only invertible solution that commutes with it is A"
    if nullities and (commuting or not invertible):
        return None
    M = A - A.trace() / (n - sum(nullities)) * arithmetic.eye(n)
    if commuting:
        if arithmetic.nullities(M, size) == [1] * n:
            cause = "A is nonsingular and similar to one Jordan block"
            return cause, "the only commuting solutions are 0 and A"
    elif not nullities:
        if not arithmetic.rank(M, size):
            return "A is a multiple of I", "every matrix commutes with it"
    elif not arithmetic.rank(arithmetic.product(A, M), size * size):
        return "A is a multiple of a projector", "every invertible solution commutes with it"
    return None
