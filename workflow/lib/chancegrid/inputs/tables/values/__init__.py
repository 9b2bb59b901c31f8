"""What cells say: numbers, units, names, dates and times."""
