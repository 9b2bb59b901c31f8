# Every table and figure of the talk: `make paper`.
# Cases that config.yaml also has are given alike there, so each is solved once for both.

seed: 2018
report_folder: paper # results/paper/
# wecc240_folder: FOLDER # a local copy of WECC240++, in place of the download

solver:
  gap: 0.001 # stop at a proven gap of 0.1%
  time_limit: 120 # seconds per solve
  threads: 1

studies:
  wind-producer:
    problem: jcc
    prices: config/prices.csv
    capacity: 30 # Δ: MW of backup
    sampling:
      history: rts-gmlc
      sampler: [arma, gaussian]
      order: [2, 2]
      # The talk's hourly moments, in MW.
      mean: [39.2, 38.9, 38.5, 9.7, 14.2, 17.2, 11.6, 15.4, 18.2, 10.6, 14.7, 17.8,
             10.6, 14.5, 17.3, 33.4, 33.3, 33.8, 31.5, 31.6, 32.1, 26.2, 27.2, 28.1]
      std: [9.8, 14.9, 17.9, 7.0, 10.3, 12.7, 7.8, 11.0, 13.3, 7.5, 10.8, 13.0,
            7.4, 10.7, 12.9, 9.7, 14.6, 17.3, 9.7, 14.4, 16.9, 9.8, 14.1, 16.4]
    cases:
      - model: [exact, 2a, 2b, 3a]
        scenarios: [250, 500]
        epsilon: [0.01, 0.03]
        solver: {gap: 0.0001}
      - model: [3b, 4a, 4b]
        scenarios: [250, 500]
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
    case: rts-gmlc
    date: 2020-07-10
    hours: 48
    sampling:
      history: rts-gmlc
      sampler: forecast # the day-ahead forecast plus ARMA errors
    cases:
      - scenarios: 16
        <<: &grid
          epsilon: [0, 0.01, 0.05]
          beta: [0.05, 0.1]
          gamma: [0.1, 0.2]
      - scenarios: 16
        <<: *grid
        limited: true
        solver: {time_limit: 300}
      - scenarios: 16
        <<: *grid
        no_nuclear: true
    evaluation:
      scenarios: 200
    compare_with_talk: true

  wecc240:
    problem: uc
    case: wecc240
    cases:
      - scenarios: 50 # the plans are evaluated on the other 50
        <<: *grid
    compare_with_talk: true
