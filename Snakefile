include: "workflow/Snakefile"


# Snakemake takes its default target from this file alone.
use rule all as everything with:
    default_target: True
