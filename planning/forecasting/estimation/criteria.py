"""How models fitted by maximum likelihood are compared."""

import numpy as np

from planning.kernels import kernel

LIKELIHOOD_TOLERANCE = 0.01
"""Values of −2 log likelihood this close are as good as equal: a parameter costs 2."""


@kernel
def aicc(parameters: int, observations: int) -> float:
    """What AICc adds to −2 log likelihood; infinite when there are too few observations."""
    spare = observations - parameters - 1
    return 2 * parameters * observations / spare if spare > 0 else np.inf
