import numpy as np
import scipy.linalg

import ybnb
from ybnb.course.gallery import kahan

WRONG = {
    "9.1": ([0.019], "eighth power"),
    "9.2": ([1e-3], "gives rank 4"),
    "9.3": ([np.eye(4, k=-3) * 1e-8], "move only to 0.024"),
    "9.5": ([[[1, 1e7], [0, 1]]], "still 1e-14"),
    "9.6": ([lambda A, tol: scipy.linalg.pinv(A, atol=tol, rtol=0)], "above tol·‖A‖"),
    "10.1": ([1 / 3], "that is the residual"),
    "10.2": ([np.ones((6, 6))], "copes"),
    "10.3": ([np.diag([0.5, 100])], "gives X away"),
    "10.4": ([ybnb.residual], "(9.1) is 0.242535625"),
    "10.6": ([np.diag([1e-3, 0])], "own test rejects"),
    "11.1": ([np.array([3, 3, 1])], "each block"),
    "11.2": ([scipy.linalg.hilbert(16)], "commutes"),
    "11.3": ([kahan(100)], "does show"),
    "11.5": ([[[1e-8, 1], [0, 0]]], "only 0 away"),
    "11.6": ([lambda A, x: -A], "smaller E"),
}
