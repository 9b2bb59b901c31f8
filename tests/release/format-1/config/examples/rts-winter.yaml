# RTS-GMLC on another date: the first hours of a January day.
report_folder: rts-winter

studies:
  rts-winter:
    problem: uc
    case: rts-gmlc
    date: 2020-01-27
    hours: 3
    sampling:
      history: rts-gmlc
      sampler: forecast
      order: [1, 0]
    cases:
      scenarios: 2
      epsilon: 0.05
    solver:
      gap: 0.01
    evaluation:
      scenarios: 10
