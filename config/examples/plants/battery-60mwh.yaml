# A battery of two hours, which ends the day as full as it began.
storage:
  battery:
    power: 30 # MW
    energy: 60 # MWh
    initial: 30
    charge_efficiency: 0.95
    discharge_efficiency: 0.95
    discharge_cost: 5 # per MWh, for wear
