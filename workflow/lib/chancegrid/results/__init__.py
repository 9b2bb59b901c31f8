"""The stored formats: parameters, results and evaluations."""
