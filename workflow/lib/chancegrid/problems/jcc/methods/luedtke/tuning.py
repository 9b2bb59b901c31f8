"""The method's constants. Effort is counted, not timed, so a solve gives the same answer twice."""

# Around the present promise, as shares of its range: where each period's cost is evaluated. They
# crowd towards the middle, since that is where the next promise will lie.
OFFSETS = (1 / 256, 1 / 64, 1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 1)
NEW_DIRECTIONS = 40  # per round: more only swell the master with near copies
IDLE_ROUNDS = 8  # a cut without a multiplier for this long is dropped, to keep the master small
ROOT_ROUNDS = 300  # a guard; the cuts converge long before
NODE_ROUNDS = 3  # below the root, branching gains more than further cuts do
NODES_PER_PLAN = 25  # a plan takes about as long as this many nodes
# Without a time limit, the search ends once doubling its work closes less than this share of the
# gap left, since closing it would then take for ever. It is not judged on less than LEAST_WORK.
LEAST_PROGRESS = 0.05
LEAST_WORK = 100_000
