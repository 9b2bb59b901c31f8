"""A thermal unit's and a battery's constraints, for every problem that has one."""
