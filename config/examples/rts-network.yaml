# The talk's question on RTS-GMLC's own lines, with its battery and its four wind farms: what does
# non-nominal operation save on a windy day in January?
report_folder: rts-network

studies:
  rts-network:
    problem: uc
    case: rts-gmlc
    date: 2020-01-05
    hours: 24
    network: true
    storage: true
    shortfall_cost: 10000
    sampling:
      history: rts-gmlc
      sampler: copula
    cases:
      scenarios: 8
      epsilon: [0.01, 0.05]
    solver:
      gap: 0.005
      time_limit: 600
    evaluation:
      scenarios: 50
