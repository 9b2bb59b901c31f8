"""How hard the Lagrangian method works. No value here can make a bound false."""

FIRST_BOX = 0.05  # share of the highest price by which prices may move in the first step
WIDER, NARROWER = 2.0, 0.7  # the box, after a step that it held back and one that went too far
STEPS = 150  # for the bound, which most cases reach in a third of them
ACCURACY = 0.02  # share of the gap asked for to which the dual is maximised
FIRST_PLAN = 5e-4  # share of the demand that the master may miss for rounding up to be worth a try
DIVES = 25  # rounds of fixing units; by then only small ones are fractional
DIVE_STEPS = 8  # after each round; a dive needs a direction, not a bound
FIXED_SHARE = 0.3  # of the fractional units in each round, so that the others can make up for them
