# A wind producer with its own table of scenarios: 150 days of 6 hours (made-up data).
# Each plan is fitted to the first 100 days and evaluated on the other 50.
report_folder: own-scenarios

studies:
  my-farm:
    problem: jcc
    wind: config/examples/wind.csv
    prices: config/examples/prices.csv
    capacity: 10
    cases:
      scenarios: 100
      epsilon: [0.05, 0.1]
