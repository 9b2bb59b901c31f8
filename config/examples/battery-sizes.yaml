# What does each size of battery earn at a given ε? A wind farm without backup, with no battery and
# with three sizes. Each plan is also tried on fresh scenarios.
report_folder: battery-sizes

solver:
  gap: 0.01
  time_limit: 20

studies:
  battery-sizes:
    problem: jcc
    prices: config/prices.csv
    capacity: 0
    sampling:
      history: rts-gmlc
      sampler: gaussian
      mean: [62, 60, 58, 55, 52, 48, 45, 42, 40, 38, 38, 40,
             42, 45, 48, 52, 55, 58, 60, 62, 64, 65, 65, 64]
      std: [10, 11, 12, 13, 14, 14, 15, 15, 15, 15, 15, 15,
            16, 16, 16, 17, 17, 17, 18, 18, 18, 18, 18, 18]
    cases:
      - scenarios: 300
        epsilon: [0.01, 0.05]
      - scenarios: 300
        epsilon: [0.01, 0.05]
        plant:
          - config/examples/plants/battery-20mwh.yaml
          - config/examples/plants/battery-60mwh.yaml
          - config/examples/plants/battery-180mwh.yaml
    evaluation:
      scenarios: 10000
