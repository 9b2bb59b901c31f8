"""The constants of branch and price. None bears on whether a bound holds."""

LIGHT_SHARE = 0.45  # of its hours: a scenario with more marks tends to make room in (4a)
MOST_ROUNDS = 12  # of columns and cuts in a node; after that, branching gains more
IDLE_ROUNDS = 4  # a cut without a multiplier for this long is dropped, since cuts are dense
FIRST_LEVELS = 16  # per hour, about: enough to steady the first dual prices
FIRST_CELLS = 1_000_000  # at most, in the first light patterns, to bound their memory
MOST_MOVES = 100  # of single marks in the heuristic; a guard, as it stops when none gains
ALTERNATIONS = 3  # between the marks and the promise, which seldom change after that

# The work of an LP, in rows and columns.
SOLVE_OVERHEAD = 500  # what any solve costs
CUT_ENTRIES_PER_ROW = 50  # this many of a cut's entries are as much work as a row
