"""The constants of the samplers that draw for a given day."""

LEAST_DAYS = 7  # of measurements; fewer say nothing about how errors persist
MEMORY_HOURS = (1.5, 6.0)  # of the forecast's means before and after a period: a front, a system
RIDGE = 1.0  # pulls the regression toward the plain forecast, in hours at full power
DAILY_CYCLE = 0.05  # its size in the regression, small so that the ridge damps it
BANDWIDTH = 0.08  # of "a similar expectation" on a scale of 0 to 1, with BANDWIDTH_HOURS measured
BANDWIDTH_HOURS = 4000
HALF_LIFE_DAYS = 45  # of the extra weight of nearby days, which share the season
BASE_WEIGHT = 0.5  # of a day however far off; a nearby one has 1 more
RANK_GROUPS = 15  # of similar expectation, within which the measurements are ranked
PRIOR_DAYS = 24  # the weight of correlations that ignore the time of day, in days
PRIOR_STRIDE_HOURS = 3  # between the windows from which those come
MOST_VALUES = 3000  # farms × periods of a scenario, whose correlations form a dense matrix
