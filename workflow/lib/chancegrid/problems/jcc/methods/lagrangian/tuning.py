"""The method's constants. None bears on whether a bound holds."""

# Subgradient steps: how many, and the first length as a share of a period's cost at full output.
ROOT_STEPS, ROOT_LENGTH = 800, 0.15  # from nothing
NODE_STEPS, NODE_LENGTH = 250, 0.015  # from the parent's multipliers, which are nearly right
LAST_LENGTH = 0.0008  # the length falls geometrically to this, where the bound has settled
MOMENTUM = 0.9  # damps the zigzag between two choices
AVERAGED = 0.25  # the last share of the steps; their mean multipliers give the bound
ROUGH = 0.005  # of the bound: how far a step's subproblems may be from their optima
FINE = 0.00005  # the same when a bound is proven

MOVES_PER_PERIOD = 60  # of the local search; more seldom find anything
WINDOW = 1.7  # periods that a move changes, on average: ramps tie neighbours together
COPY_SHARE = 0.4  # of the moves; the others shift the promise
SHIFTS = (-3, -0.5)  # as powers of ten of the firm power: from the next level to a far one
NODES_PER_PLAN = 6  # a plan takes about as long as three nodes
LEAST_NODES = 16  # before a search with no time limit may give up
