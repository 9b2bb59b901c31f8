"""The fast methods' limits on effort. They count work, not seconds, so a solve is repeatable."""

# Model (5). On a small case the MIP on the counts is quick, so branch and price soon hands over.
SMALL_CELLS = 150
SMALL_BRANCH_AND_PRICE_WORK = 50_000
BRANCH_AND_PRICE_WORK = 5_000_000  # a few minutes, past which the gap hardly moves
MIP_WORK = 10**9  # a larger case's MIP gets this many nodes ÷ cells², as a node's cost grows so
MIP_BINARIES = 3_000  # with more, HiGHS does not leave its root node in useful time

# The subgradient method for (3b).
MOST_STEPS = 1000  # a guard; the step is too short long before
SHORTEST_STEP = 0.01  # as a share of Polyak's: shorter ones no longer move the bound
STEPS_PER_PLAN = 5  # a plan takes about as long as this many steps
PATIENCE = 10  # steps without a better bound that show the step to be too long
MOMENTUM = 0.6  # damps the zigzag between two sets of marks

# A plant, by the variables of its textbook model.
TINY_PLANT_VARIABLES = 600  # that model is solved to its end sooner than a decomposition starts
SMALL_PLANT_VARIABLES = 3_000  # it can still close the last of a gap that a decomposition leaves
PLANT_WORK = 3_000_000  # with no time limit it gets this many nodes ÷ variables: about a minute
PART_GAP = 0.05  # for a part of the plant, whose plan is only a start
# Without a time limit, a search ends once doubling its work closes less than this share of the gap
# left, since the rest would then take hundreds of times as long.
LEAST_PROGRESS = 0.1
