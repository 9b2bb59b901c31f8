"""A user's own two-stage Pyomo model under a joint chance constraint."""
