"""The inequalities that the master problem learns."""
