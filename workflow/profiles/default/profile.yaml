# Snakemake takes these settings on every run. It looks beside the Snakefile that it is given, so
# profiles/default and workflow/profiles/default are the same; a test keeps them so.
rerun-incomplete: true # redo what a killed run left unfinished
keep-going: true # a failed job stops only the jobs that need its output
show-failed-logs: true
scheduler: greedy # the default solves an integer program each time a job ends
