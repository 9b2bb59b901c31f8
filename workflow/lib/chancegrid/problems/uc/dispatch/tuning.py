"""How hard the dispatch works for integer y. Every plan is verified whatever these values are."""

PRICE_STEPS = 40  # in the search for ρ, which ends by its tolerance long before
LEAST_FINE = 1.2  # for one y too many, in multiples of ρ; above 1, so that shares are kept
FINE_STEP = 1.5  # by which the fine rises while the budget is overdrawn, and falls after
STEPS = 15  # of annealing for each cell that may get a y; the LP's rounding is a good start
HEAT = 0.01  # the first temperature, as a share of the cost of a typical unit's stretch
SHORTFALL_HEAT = 0.1  # the same against a shortfall, as a share of its cost for such a stretch
EFFORTS = (8, 32, 128)  # times as many steps, where the last search lost too much or fell short
SURPRISE = 1e-5  # share by which the LP may exceed the merit orders before rounding up is tried
NODES = 200  # in a scenario's MIP, which only has to improve on rounding
BATCH = 50  # scenarios that share an LP and a thread; fixed, so that threads change no answer
WAVE = 16  # batches whose LPs are held in memory at once, and so the most threads that help

# Out of sample, both far below the sampling error.
ACCURACY = 1e-4  # share of the cost to which the budget is shared out
ROUNDING_LOSS = 2e-3  # share of the expected cost that rounding y may lose in one scenario

# The network
OVERLOAD = 1e-6  # MW; a tenth of what the verifier allows
LINES_PER_ROUND = 4  # in each hour; mending the worst overloads mostly mends the others
