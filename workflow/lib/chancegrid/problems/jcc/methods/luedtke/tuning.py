"""The method's constants. Effort is counted, not timed, so a solve gives the same answer twice."""

# Around the present promise, as shares of its range: where each period's cost is evaluated. They
# crowd towards the middle, since that is where the next promise will lie.
OFFSETS = (1 / 256, 1 / 64, 1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 1)
NEW_DIRECTIONS = 40  # per round: more only swell the master with near copies
IDLE_ROUNDS = 6  # a row without a multiplier for this long is dropped, to keep the master small
MOST_ROUNDS = 300  # a guard; the cuts converge long before
NODE_ROUNDS = 2  # below the root, branching gains more than further cuts do
THOROUGH_SHARE = 0.2  # of the nodes; the rest cut along known directions only, which is far cheaper
FREED = 9  # failures that a dive chooses anew: so few that it takes only a few nodes
DEPTH = 0.15  # of the bound's fall so far: that much further, depth first keeps cuts in use
TOLERANCE = 0.05  # of the gap asked for: a cut that gains less is not worth its row
LEVEL_ROUNDS = 5  # the bound has levelled off once so many rounds gain less than that
LEAST_WORK = 50_000  # about a second, before a search with no time limit may give up

# Once the gap is proven, a small case is searched again to a finer one, to reach the very optimum.
POLISHED_GAP = 1e-5
POLISH_WORK, POLISH_GAP = 400_000, 1e-3  # some seconds in all at this gap, and less at a wider one
