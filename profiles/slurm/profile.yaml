# snakemake --profile profiles/slurm
# Each rule derives its own threads, memory and runtime; docs/cluster.md has the formulas.
executor: slurm
jobs: 100
retries: 2 # each attempt doubles the memory and the runtime
latency-wait: 60 # a shared file system may show a new file late

# A model file is built in the Slurm job that solves it, and a fit goes with its samples.
groups:
  fit: sample
  sample: sample
  build_jcc: jcc
  solve_jcc: jcc
  build_uc: uc
  solve_uc: uc

# Your site may need these:
# default-resources:
#   slurm_account: my-account
#   slurm_partition: my-partition
