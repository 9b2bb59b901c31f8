"""How hard the decomposition works at each step. No value here can make a bound false."""

# The LP relaxation.
CUT_ROUNDS = 60  # of hourly and rounding cuts; they stop paying long before
FREE_ROUNDS = 2  # at ρ = 0: the first solutions commit too little, so their ρ is useless
PRICING_ROUNDS = 15  # of dispatch LPs, which cost far more than a merit order
NETWORK_ROUNDS = 80  # the same where those LPs are the only source of true prices
RECENT_PRICES = 8  # from those LPs, with which a new set of cuts starts
CUT_SETS = 3  # of optimality cuts; more slow the LP down, and merging them loses nothing
INFEASIBLE_SCENARIOS = 20  # that give feasibility cuts; the worst ones mostly cover the others

# Mixed-integer rounding, and integer counts of y.
CUTS_PER_ROW = 2  # in one round, from a row and its earlier cuts; more only repeat each other
LEAST_DEPTH = 1e-3  # violation over length; a shallower cut does not move the bound
SIZES = 16  # unit sizes tried in one row; fewer only give weaker rows
COMPLEMENTS = 8  # items whose state is complemented; the largest ones decide a cut's depth
COUNTED_CELLS = 200  # scenario-hours that get a count at a time, since each is an integer column

# The tree.
ALIKE = 0.99  # the least size in a class over its largest; others do not stand in for each other
TREE_NODES = 25  # branchings for the bound between two dives, so that both get about equal work
HARMLESS = 0.02  # share of the gap asked for that rounding up may cost without trying down
DIVE_DEPTH = 50  # steps in a dive; by then the largest units are settled
CUT_INTERVAL = 4  # branchings between rounds of cuts, each of which costs about that many LPs
PRICING_INTERVAL = 3  # of those rounds between dispatch LPs, where the cuts need their prices
NEARBY_FRACTIONS = 70  # up to which a MIP takes the place of a dive; HiGHS is slow to start on more

# The search for plans.
EARLY_ROUNDS = 4  # of cuts before the first plan, enough for the merit order to show
EARLY_CELLS = 100_000  # scenarios × units × hours; with more, an early plan delays the good one
ROUNDINGS = 12  # LPs in which every fraction is rounded up; each leaves far fewer
NEARBY_HOURS = 2  # around a fraction, so that a start or a stop can move
SHORT_RUN = 3  # a unit with a minimum up time of at most this can fill in anywhere
FILLERS = 2000  # kind-hours of such units; with more the search is no longer a quick one
NEARBY_NODES = 50  # most of these searches end at the root
FIRST_NODES = 200  # on the full master, before the cuts that it has called for are added

# When to turn to the next remedy.
PATIENCE = 3  # rounds in a row that may leave the gap much as it was
FEW_SCENARIOS = 2  # so few that they are soon made explicit
SMALL_CELLS = 500  # scenarios × units × hours; so few that the extensive form is the next remedy
LAST_RESORT_VARIABLES = 1_000_000  # HiGHS gets nowhere on a larger extensive form
