"""Promises that keep their failure rate with a stated confidence."""
