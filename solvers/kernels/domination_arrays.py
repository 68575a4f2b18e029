"""The types in which the domination kernels talk to their callers."""

import numpy as np
from numpy.typing import NDArray

Flags = NDArray[np.int8]
#: Unsigned, since numba tests every signed index for being negative.
Indices = NDArray[np.uint32]
Integers = NDArray[np.int64]
Reals = NDArray[np.float64]

#: A column's status: undecided, chosen, or ruled out.
FREE, IN, OUT = 0, 1, 2

#: Above every packed cost.
NEVER = 2**62
