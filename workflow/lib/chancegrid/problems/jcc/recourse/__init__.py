"""The second stage: how backup, batteries and generators cover a promise on given days."""
