# Daily bids for RTS-GMLC's four wind farms, made from their day-ahead forecasts and scored on
# their real-time output. The prices are one day's, taken for every day.
report_folder: rts-backtest

studies:
  rts-farms:
    problem: backtest
    history:
      - rts-gmlc/122_WIND_1
      - rts-gmlc/303_WIND_1
      - rts-gmlc/309_WIND_1
      - rts-gmlc/317_WIND_1
    prices: config/prices.csv
    capacity: 30 # MW of backup
    epsilon: 0.1
    from: 2020-07-01
    to: 2020-12-31
