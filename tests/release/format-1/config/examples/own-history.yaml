# Two studies that draw their scenarios from one wind history (made-up data).
report_folder: own-history

studies:
  Côte d'Opale bids: # a name is any text
    problem: jcc
    sampling:
      history: config/examples/history.csv
      order: [1, 1]
      hours: 6
    prices: config/examples/prices.csv
    capacity: 10
    cases:
      model: [exact, 2a]
      scenarios: 60
      epsilon: 0.05
    evaluation:
      scenarios: 2000

  my-fleet:
    problem: uc
    case: config/examples/fleet.json
    hours: 6
    sampling:
      history: config/examples/history.csv
      sampler: forecast
      order: [1, 0]
      date: 2024-05-14 # the day whose forecast the scenarios scatter around
      capacity: 80
    cases:
      scenarios: 5
      epsilon: 0.1
    evaluation:
      scenarios: 50
      shortfall_cost: 3000
