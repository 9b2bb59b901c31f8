"""What the workflow's rules are made from: its jobs, their files, and what makes them rerun."""
