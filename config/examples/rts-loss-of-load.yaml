# What it costs to lose load less often, on RTS-GMLC as one bus: with no limit, with limits on the
# sample, and with a guarantee for the days that the sample does not hold.
report_folder: rts-loss-of-load

studies:
  rts-loss-of-load:
    problem: uc
    case: rts-gmlc
    date: 2020-04-05
    hours: 12
    shortfall_cost: 300
    sampling:
      history: rts-gmlc
      sampler: copula
    cases:
      - scenarios: 100
      - scenarios: 100
        loss_of_load: [0, 0.05, 0.1]
      - scenarios: 100
        loss_of_load: 0.1
        confidence: 0.9
    solver:
      gap: 0.001
      time_limit: 120
    evaluation:
      scenarios: 500
