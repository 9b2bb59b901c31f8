"""Constants that set the speed of `solve_model`. No bound depends on them for its proof."""

BATCH_COLUMNS = 4000  # scenarios share one LP of this size: a call to HiGHS costs more than a pivot
SAMPLE = 4  # a first range for x comes from this many times K + 1 scenarios; K + 1 would prove one
STAR_CUTS = 100  # the most per round: directions that are found together are much alike
PRECISION = 0.03  # cutting stops when the cost that is missing is this share of the gap asked for
TAIL_ROUNDS = 3  # or when this many rounds have raised the LP by less than that
IDLE_ROUNDS = 2  # a cut is dropped once it has been slack for longer; sooner, and it comes back
DIVE_SHARE = 0.3  # of the fractional z that a step of the dive rounds
DIRECTIONS = 15  # slopes to narrow x along in a round, besides the axes; each takes a few LPs
NARROWING_ROUNDS = 3  # LPs per direction: the first cuts do most of the good
NARROWING_PRECISION = 10  # times PRECISION, since a range need not be exact
NARROWING_TIME = 0.5  # a round may take this share of the time so far
NARROWING_GAIN = 0.15  # another round follows one that closed this share of the gap
MIP_SECONDS = 2.0  # a MIP that holds a false solution stops after this; each next one gets more
MIP_GROWTH = 1.3
