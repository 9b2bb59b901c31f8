"""The methods measured. Each has `run(task, trial)`, whose last report stops the clock."""
