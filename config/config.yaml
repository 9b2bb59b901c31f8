# The default study: both halves of the talk, at the smaller of its sizes, then a plant with a
# battery and a grid with its lines.
# README.md in this folder explains every key. Paths start from the folder you run in.

seed: 2018

solver:
  gap: 0.001 # stop at a proven gap of 0.1%
  time_limit: 120 # seconds per solve
  threads: 1

studies:
  wind-producer:
    problem: jcc
    prices: config/prices.csv
    capacity: 30 # Δ: MW of backup
    sampling: # or `wind: FILE`, a table of your own scenarios
      history: rts-gmlc # or a file of timestamps and MW
      sampler: [arma, gaussian]
      order: [2, 2]
      # The talk's hourly moments, in MW. Without them, the history's own are used.
      mean: [39.2, 38.9, 38.5, 9.7, 14.2, 17.2, 11.6, 15.4, 18.2, 10.6, 14.7, 17.8,
             10.6, 14.5, 17.3, 33.4, 33.3, 33.8, 31.5, 31.6, 32.1, 26.2, 27.2, 28.1]
      std: [9.8, 14.9, 17.9, 7.0, 10.3, 12.7, 7.8, 11.0, 13.3, 7.5, 10.8, 13.0,
            7.4, 10.7, 12.9, 9.7, 14.6, 17.3, 9.7, 14.4, 16.9, 9.8, 14.1, 16.4]
    cases: # each block is every combination of its lists
      - model: [exact, 2a, 2b, 3a]
        scenarios: [250]
        epsilon: [0.01, 0.03]
        solver: {gap: 0.0001}
      - model: [3b, 4a, 4b]
        scenarios: [250]
        epsilon: [0.01, 0.03]
        solver: {time_limit: 20}
      - confidence: 0.95 # plans that keep their promise out of sample
        scenarios: [2000]
        epsilon: [0.01, 0.03]
    evaluation:
      scenarios: 100000
    compare_with_talk: true

  rts-gmlc:
    problem: uc
    case: rts-gmlc # or a pglib-uc file, a PySP folder or an RTS-GMLC folder
    date: 2020-07-10
    hours: 48
    sampling:
      history: rts-gmlc
      sampler: forecast # the day-ahead forecast plus ARMA errors
    cases:
      - scenarios: 16
        epsilon: [0, 0.01, 0.05]
        beta: [0.1]
        gamma: [0.1]
    evaluation:
      scenarios: 200
    compare_with_talk: true

  farm-with-battery:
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
      - scenarios: 100
        epsilon: 0.05
      - scenarios: 100
        epsilon: 0.05
        plant: config/examples/plants/battery-60mwh.yaml
        solver: {gap: 0.01}
    evaluation:
      scenarios: 2000

  rts-gmlc-network:
    problem: uc
    case: rts-gmlc
    date: 2020-07-10
    hours: 24
    network: true
    storage: true
    shortfall_cost: 10000 # per MWh
    sampling:
      history: rts-gmlc
      sampler: copula # all four wind farms together
    cases:
      scenarios: 4
      epsilon: 0.05
      solver: {gap: 0.005}
    evaluation:
      scenarios: 20
