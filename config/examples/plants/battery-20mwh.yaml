# A battery of two hours, which ends the day as full as it began.
storage:
  battery:
    power: 10 # MW
    energy: 20 # MWh
    initial: 10
    charge_efficiency: 0.95
    discharge_efficiency: 0.95
    discharge_cost: 5 # per MWh, for wear
