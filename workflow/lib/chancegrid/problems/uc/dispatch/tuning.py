"""How hard the dispatch works for integer y. Every plan is verified whatever these values are."""

PRICE_STEPS = 40  # in the search for ρ, which ends by its tolerance long before
LEAST_FINE = 1.2  # for one y too many, in multiples of ρ; above 1, so that shares are kept
FINE_STEP = 1.5  # by which the fine rises while the budget is overdrawn, and falls after
HARMLESS = 1e-5  # share of the cost that rounding one y up may lose without trying down
NODES = 200  # in a scenario's MIP, which only has to improve on rounding
PATTERNS = 4  # of y kept from such MIPs, since tight scenarios tend to be alike

# Out of sample, both far below the sampling error.
ACCURACY = 1e-4  # share of the cost to which the budget is shared out
ROUNDING_LOSS = 2e-3  # share of the expected cost that rounding y may lose in one scenario

# The network
OVERLOAD = 1e-6  # MW; a tenth of what the verifier allows
LINES_PER_ROUND = 4  # in each hour; mending the worst overloads mostly mends the others
