# Written by `make reference` from chancegrid.config. Do not edit.
$schema: https://json-schema.org/draft/2020-12/schema
$defs:
  BacktestStudy:
    additionalProperties: false
    description: Make each past day's bid from what was known then, and score it on the measured wind.
    properties:
      history:
        anyOf:
        - minLength: 1
          type: string
        - items:
            minLength: 1
            type: string
          minItems: 1
          type: array
        description: 'One or more tables of times with measured and forecast power; or rts-gmlc, or one
          of its

          farms, such as rts-gmlc/309_WIND_1.'
      prices:
        description: Dated prices, or one day's prices that hold on every day.
        minLength: 1
        type: string
      plant:
        anyOf:
        - minLength: 1
          type: string
        - type: 'null'
        default: null
        description: The plant's batteries and generators.
      settlement:
        anyOf:
        - minLength: 1
          type: string
        - type: 'null'
        default: null
        description: Score the days at these prices, and not at those bid on.
      sampler:
        default: copula
        description: copula (errors that depend on the forecast), past-days, forecast, arma or gaussian.
        enum:
        - arma
        - gaussian
        - forecast
        - copula
        - past-days
        type: string
      seed:
        default: 0
        description: With the date, this fixes a day's scenarios.
        minimum: 0
        type: integer
      minutes:
        anyOf:
        - enum:
          - 5
          - 10
          - 15
          - 20
          - 30
          - 60
          type: integer
        - type: 'null'
        default: null
        description: 'The length of a period. Default: the history''s step.'
      epsilon:
        anyOf:
        - exclusiveMaximum: 1
          minimum: 0
          type: number
        - items:
            exclusiveMaximum: 1
            minimum: 0
            type: number
          minItems: 1
          type: array
        description: ε, the share of days that may fail. Each value is backtested on each history.
      capacity:
        anyOf:
        - minimum: 0
          type: number
        - type: 'null'
        default: null
        description: Δ, the backup capacity.
      backup_cost:
        anyOf:
        - minimum: 0
          type: number
        - type: 'null'
        default: null
        description: The cost of backup per MWh, in place of the prices' column.
      scenarios:
        anyOf:
        - minimum: 1
          type: integer
        - type: 'null'
        default: null
        description: 'How many to draw for each day. Default: 300, or 100 with a plant, and at most 30/ε.'
      from:
        anyOf:
        - format: date
          type: string
        - type: 'null'
        default: null
        description: 'The first day. Default: as early as the files allow.'
      to:
        anyOf:
        - format: date
          type: string
        - type: 'null'
        default: null
        description: 'The last day. Default: as late as the files allow.'
      penalty:
        default: 0
        description: The charge for each MWh that is promised and not delivered.
        minimum: 0
        type: number
      cache:
        anyOf:
        - minLength: 1
          type: string
        - type: 'null'
        default: null
        description: 'Where solved days are kept. Default: results/cache.'
      problem:
        const: backtest
        description: The kind of study.
        type: string
      scores:
        default: true
        description: Whether to compare the samplers on the same days.
        type: boolean
      reading:
        $ref: '#/$defs/TableReading'
        default:
          encoding: null
          decimal: null
          sheet: null
          header: null
          labels: null
          dates: null
          timezone: null
          wind_column: []
          forecast_column: []
          price_column: null
          where: []
          unit: null
          nameplate: null
        description: How to read the study's tables.
      solver:
        $ref: '#/$defs/Solver'
        default:
          gap: 0.001
          time_limit: null
          threads: 1
        description: Solver settings for each day. Unless they are set, the gap is 0.02 and threads are
          2.
    required:
    - history
    - prices
    - epsilon
    - problem
    title: BacktestStudy
    type: object
  HistoryReading:
    additionalProperties: false
    description: How to read a history where it is ambiguous.
    properties:
      encoding:
        anyOf:
        - type: string
        - type: 'null'
        default: null
        description: The text encoding, such as cp1252.
      decimal:
        anyOf:
        - enum:
          - .
          - ','
          type: string
        - type: 'null'
        default: null
        description: The decimal mark.
      sheet:
        anyOf:
        - type: string
        - type: 'null'
        default: null
        description: The sheet of a workbook.
      header:
        anyOf:
        - type: boolean
        - type: 'null'
        default: null
        description: Whether the first row names the columns.
      labels:
        anyOf:
        - type: boolean
        - type: 'null'
        default: null
        description: Whether the first column names the scenarios.
      dates:
        anyOf:
        - enum:
          - day-first
          - month-first
          type: string
        - type: 'null'
        default: null
        description: 'How to read a date such as 01/02/2024: day-first or month-first.'
      timezone:
        anyOf:
        - type: string
        - type: 'null'
        default: null
        description: The zone of times that name none, and in which a day starts, such as Europe/Berlin.
      wind_column:
        anyOf:
        - type: string
        - items:
            type: string
          type: array
        - type: 'null'
        default: []
        description: The column of measured power. Several are summed.
      forecast_column:
        anyOf:
        - type: string
        - items:
            type: string
          type: array
        - type: 'null'
        default: []
        description: The column of its forecast. Several are summed.
      price_column:
        anyOf:
        - type: string
        - type: 'null'
        default: null
        description: The column of the revenue per MWh.
      where:
        anyOf:
        - type: string
        - items:
            type: string
          type: array
        - type: 'null'
        default: []
        description: Keep only these rows, in each table that has the column.
      unit:
        anyOf:
        - enum:
          - W
          - kW
          - MW
          - GW
          - per-unit
          type: string
        - type: 'null'
        default: null
        description: 'The unit of power: W, kW, MW, GW or per-unit.'
      nameplate:
        anyOf:
        - exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: null
        description: The plant's size, which per-unit values are shares of.
    title: HistoryReading
    type: object
  JccCases:
    additionalProperties: false
    description: A block of cases. It stands for every combination of its lists.
    properties:
      solver:
        $ref: '#/$defs/Solver'
        default:
          gap: 0.001
          time_limit: null
          threads: 1
        description: Solver settings for these cases.
      plant:
        anyOf:
        - anyOf:
          - minLength: 1
            type: string
          - type: 'null'
        - items:
            anyOf:
            - minLength: 1
              type: string
            - type: 'null'
          minItems: 1
          type: array
        default: null
        description: A YAML or JSON file of batteries (storage) and generators (thermal_generators).
      model:
        anyOf:
        - enum:
          - exact
          - 2a
          - 2b
          - 3a
          - 3b
          - 4a
          - 4b
          type: string
        - items:
            enum:
            - exact
            - 2a
            - 2b
            - 3a
            - 3b
            - 4a
            - 4b
            type: string
          minItems: 1
          type: array
        default: null
        description: The exact problem, or one of the bounds 2a, 2b, 3a, 3b, 4a and 4b.
      scenarios:
        anyOf:
        - anyOf:
          - minimum: 1
            type: integer
          - type: 'null'
        - items:
            anyOf:
            - minimum: 1
              type: integer
            - type: 'null'
          minItems: 1
          type: array
        default: null
        description: Take the first N scenarios, or draw that many.
      epsilon:
        anyOf:
        - exclusiveMaximum: 1
          minimum: 0
          type: number
        - items:
            exclusiveMaximum: 1
            minimum: 0
            type: number
          minItems: 1
          type: array
        default: null
        description: ε, the share of scenarios that may fail.
      confidence:
        anyOf:
        - anyOf:
          - exclusiveMaximum: 1
            exclusiveMinimum: 0
            type: number
          - type: 'null'
        - items:
            anyOf:
            - exclusiveMaximum: 1
              exclusiveMinimum: 0
              type: number
            - type: 'null'
          minItems: 1
          type: array
        default: null
        description: Calibrate the plan, so that its true failure rate is at most ε with this confidence.
      method:
        anyOf:
        - enum:
          - fast
          - textbook
          type: string
        - items:
            enum:
            - fast
            - textbook
            type: string
          minItems: 1
          type: array
        default: null
        description: fast, or textbook for the big-M model.
    title: JccCases
    type: object
  JccStudy:
    additionalProperties: false
    description: Find a producer's most profitable promise under a joint chance constraint.
    properties:
      problem:
        const: jcc
        description: The kind of study.
        type: string
      wind:
        anyOf:
        - minLength: 1
          type: string
        - type: 'null'
        default: null
        description: A table of wind scenarios.
      sampling:
        anyOf:
        - $ref: '#/$defs/Sampling'
        - type: 'null'
        default: null
        description: Draw the wind scenarios instead.
      cases:
        anyOf:
        - $ref: '#/$defs/JccCases'
        - items:
            $ref: '#/$defs/JccCases'
          minItems: 1
          type: array
        default:
        - solver:
            gap: 0.001
            threads: 1
            time_limit: null
          plant: null
          model: null
          scenarios: null
          epsilon: null
          confidence: null
          method: null
        description: A block of cases, or a list of blocks.
      evaluate:
        default: true
        description: Whether to try the plans on scenarios that they have not seen.
        type: boolean
      evaluation:
        $ref: '#/$defs/JccTrials'
        default:
          scenarios: 100000
          wind: null
      reading:
        $ref: '#/$defs/TableReading'
        default:
          encoding: null
          decimal: null
          sheet: null
          header: null
          labels: null
          dates: null
          timezone: null
          wind_column: []
          forecast_column: []
          price_column: null
          where: []
          unit: null
          nameplate: null
        description: How to read the study's tables.
      solver:
        $ref: '#/$defs/Solver'
        default:
          gap: 0.001
          time_limit: null
          threads: 1
        description: Solver settings for this study.
      compare_with_talk:
        default: false
        description: Print the talk's figures beside this study's.
        type: boolean
      prices:
        description: A table of each period's revenue per MWh and, for a capacity, its backup_cost.
        minLength: 1
        type: string
      plant:
        anyOf:
        - minLength: 1
          type: string
        - type: 'null'
        default: null
        description: A YAML or JSON file of batteries (storage) and generators (thermal_generators).
      capacity:
        anyOf:
        - minimum: 0
          type: number
        - type: 'null'
        default: null
        description: Δ, the backup capacity. It may be left out if there is a plant.
      backup_cost:
        anyOf:
        - minimum: 0
          type: number
        - type: 'null'
        default: null
        description: The cost of backup per MWh in every period, in place of the prices' own.
      date:
        anyOf:
        - format: date
          type: string
        - type: 'null'
        default: null
        description: The day to take from dated tables.
      minutes:
        anyOf:
        - type: integer
        - type: 'null'
        default: null
        description: 'The length of a period: 5, 10, 15, 20, 30 or 60. By default the time stamps'', or
          else 60.'
      model:
        default: exact
        description: The exact problem, or one of the bounds 2a, 2b, 3a, 3b, 4a and 4b.
        enum:
        - exact
        - 2a
        - 2b
        - 3a
        - 3b
        - 4a
        - 4b
        type: string
      scenarios:
        anyOf:
        - minimum: 1
          type: integer
        - type: 'null'
        default: null
        description: Take the first N scenarios, or draw that many.
      epsilon:
        default: null
        description: ε, the share of scenarios that may fail.
        exclusiveMaximum: 1
        minimum: 0
        type: number
      confidence:
        anyOf:
        - exclusiveMaximum: 1
          exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: null
        description: Calibrate the plan, so that its true failure rate is at most ε with this confidence.
      method:
        default: fast
        description: fast, or textbook for the big-M model.
        enum:
        - fast
        - textbook
        type: string
    required:
    - problem
    - prices
    title: JccStudy
    type: object
  JccTrials:
    additionalProperties: false
    description: The scenarios on which plans are tried.
    properties:
      scenarios:
        default: 100000
        description: How many fresh scenarios to draw.
        minimum: 1
        type: integer
      wind:
        anyOf:
        - minLength: 1
          type: string
        - type: 'null'
        default: null
        description: A table to try the plans on, in place of fresh or held-out scenarios.
    title: JccTrials
    type: object
  Sampling:
    additionalProperties: false
    description: How wind scenarios are drawn from a history.
    properties:
      history:
        description: 'A table of timestamps and MW, optionally with a forecast; or rts-gmlc, or one of
          its farms,

          such as rts-gmlc/309_WIND_1.'
        minLength: 1
        type: string
      sampler:
        anyOf:
        - enum:
          - arma
          - gaussian
          - forecast
          - copula
          - past-days
          type: string
        - items:
            enum:
            - arma
            - gaussian
            - forecast
            - copula
            - past-days
            type: string
          minItems: 1
          type: array
        default:
        - arma
        description: 'arma: ARMA paths. gaussian: independent hours with the same moments. forecast: a
          forecast

          plus ARMA errors. copula: errors that depend on the forecast, and the default with a network.

          past-days: measured days.'
      order:
        default:
        - 2
        - 2
        description: The ARMA order [p, q].
        maxItems: 2
        minItems: 2
        prefixItems:
        - minimum: 0
          type: integer
        - minimum: 0
          type: integer
        type: array
      hours:
        anyOf:
        - minimum: 1
          type: integer
        - type: 'null'
        default: null
        description: 'The horizon. Default: the length of mean, else the study''s hours, else 24.'
      mean:
        anyOf:
        - items:
            minimum: 0
            type: number
          type: array
        - type: 'null'
        default: null
        description: 'MW per hour, for arma and gaussian. Default: the history''s, by hour of the day.'
      std:
        anyOf:
        - items:
            minimum: 0
            type: number
          type: array
        - type: 'null'
        default: null
        description: The standard deviations that go with mean.
      date:
        anyOf:
        - format: date
          type: string
        - type: 'null'
        default: null
        description: 'The first day of the forecast. Default: the study''s date.'
      capacity:
        anyOf:
        - exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: null
        description: 'MW that forecast scenarios never pass. Default: the history''s peak, or RTS-GMLC''s
          fleet.'
      reading:
        $ref: '#/$defs/HistoryReading'
        default:
          encoding: null
          decimal: null
          sheet: null
          header: null
          labels: null
          dates: null
          timezone: null
          wind_column: []
          forecast_column: []
          price_column: null
          where: []
          unit: null
          nameplate: null
        description: How to read the history.
    required:
    - history
    title: Sampling
    type: object
  Solver:
    additionalProperties: false
    description: A key left out falls back from a block of cases to its study, and then to the top level.
    properties:
      gap:
        default: 0.001
        description: Stop at this proven relative gap.
        minimum: 0
        type: number
      time_limit:
        anyOf:
        - exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: null
        description: Stop after this many seconds, with the best verified plan.
      threads:
        default: 1
        description: Threads to work with.
        maximum: 1024
        minimum: 1
        type: integer
    title: Solver
    type: object
  TableReading:
    additionalProperties: false
    description: How to read a study's tables where they are ambiguous.
    properties:
      encoding:
        anyOf:
        - type: string
        - type: 'null'
        default: null
        description: The text encoding, such as cp1252.
      decimal:
        anyOf:
        - enum:
          - .
          - ','
          type: string
        - type: 'null'
        default: null
        description: The decimal mark.
      sheet:
        anyOf:
        - type: string
        - type: 'null'
        default: null
        description: The sheet of a workbook.
      header:
        anyOf:
        - type: boolean
        - type: 'null'
        default: null
        description: Whether the first row names the columns.
      labels:
        anyOf:
        - type: boolean
        - type: 'null'
        default: null
        description: Whether the first column names the scenarios.
      dates:
        anyOf:
        - enum:
          - day-first
          - month-first
          type: string
        - type: 'null'
        default: null
        description: 'How to read a date such as 01/02/2024: day-first or month-first.'
      timezone:
        anyOf:
        - type: string
        - type: 'null'
        default: null
        description: The zone of times that name none, and in which a day starts, such as Europe/Berlin.
      wind_column:
        anyOf:
        - type: string
        - items:
            type: string
          type: array
        - type: 'null'
        default: []
        description: The column of measured power. Several are summed.
      forecast_column:
        anyOf:
        - type: string
        - items:
            type: string
          type: array
        - type: 'null'
        default: []
        description: The column of its forecast. Several are summed.
      price_column:
        anyOf:
        - type: string
        - type: 'null'
        default: null
        description: The column of the revenue per MWh.
      where:
        anyOf:
        - type: string
        - items:
            type: string
          type: array
        - type: 'null'
        default: []
        description: Keep only these rows, in each table that has the column.
      unit:
        anyOf:
        - enum:
          - W
          - kW
          - MW
          - GW
          - per-unit
          type: string
        - type: 'null'
        default: null
        description: 'The unit of power: W, kW, MW, GW or per-unit.'
      nameplate:
        anyOf:
        - exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: null
        description: The plant's size, which per-unit values are shares of.
    title: TableReading
    type: object
  UcCases:
    additionalProperties: false
    description: A block of cases. It stands for every combination of its lists.
    properties:
      solver:
        $ref: '#/$defs/Solver'
        default:
          gap: 0.001
          time_limit: null
          threads: 1
        description: Solver settings for these cases.
      scenarios:
        anyOf:
        - anyOf:
          - minimum: 1
            type: integer
          - type: 'null'
        - items:
            anyOf:
            - minimum: 1
              type: integer
            - type: 'null'
          minItems: 1
          type: array
        default: null
        description: Take the first N scenarios, or draw that many.
      loss_of_load:
        anyOf:
        - anyOf:
          - exclusiveMaximum: 1
            minimum: 0
            type: number
          - type: 'null'
        - items:
            anyOf:
            - exclusiveMaximum: 1
              minimum: 0
              type: number
            - type: 'null'
          minItems: 1
          type: array
        default: null
        description: Allow that only in scenarios with at most this total probability.
      confidence:
        anyOf:
        - anyOf:
          - exclusiveMaximum: 1
            exclusiveMinimum: 0
            type: number
          - type: 'null'
        - items:
            anyOf:
            - exclusiveMaximum: 1
              exclusiveMinimum: 0
              type: number
            - type: 'null'
          minItems: 1
          type: array
        default: null
        description: Keep the true shortfall rate within that share, with this probability.
      epsilon:
        anyOf:
        - exclusiveMaximum: 1
          minimum: 0
          type: number
        - items:
            exclusiveMaximum: 1
            minimum: 0
            type: number
          minItems: 1
          type: array
        default: null
        description: ε, the share of unit-hours that may be non-nominal.
      beta:
        anyOf:
        - maximum: 1
          minimum: 0
          type: number
        - items:
            maximum: 1
            minimum: 0
            type: number
          minItems: 1
          type: array
        default: null
        description: β, how far past Pmax and Pmin a unit may then run.
      gamma:
        anyOf:
        - minimum: 0
          type: number
        - items:
            minimum: 0
            type: number
          minItems: 1
          type: array
        default: null
        description: γ, the surcharge on that power.
      limited:
        anyOf:
        - type: boolean
        - items:
            type: boolean
          minItems: 1
          type: array
        default: null
        description: At most one non-nominal hour per unit, scenario and day.
      no_nuclear:
        anyOf:
        - type: boolean
        - items:
            type: boolean
          minItems: 1
          type: array
        default: null
        description: Nuclear units are never non-nominal.
      exclude:
        anyOf:
        - type: string
        - items:
            type: string
          minItems: 1
          type: array
        default: null
        description: Units that are never non-nominal.
      method:
        anyOf:
        - enum:
          - fast
          - extensive
          type: string
        - items:
            enum:
            - fast
            - extensive
            type: string
          minItems: 1
          type: array
        default: null
        description: fast, or extensive for the whole model as one MIP.
    title: UcCases
    type: object
  UcStudy:
    additionalProperties: false
    description: Find the cheapest commitment of units that may now and then run past their limits.
    properties:
      problem:
        const: uc
        description: The kind of study.
        type: string
      wind:
        anyOf:
        - minLength: 1
          type: string
        - type: 'null'
        default: null
        description: A table of wind scenarios.
      sampling:
        anyOf:
        - $ref: '#/$defs/Sampling'
        - type: 'null'
        default: null
        description: Draw the wind scenarios instead.
      cases:
        anyOf:
        - $ref: '#/$defs/UcCases'
        - items:
            $ref: '#/$defs/UcCases'
          minItems: 1
          type: array
        default:
        - solver:
            gap: 0.001
            threads: 1
            time_limit: null
          scenarios: null
          loss_of_load: null
          confidence: null
          epsilon: null
          beta: null
          gamma: null
          limited: null
          no_nuclear: null
          exclude: null
          method: null
        description: A block of cases, or a list of blocks.
      evaluate:
        default: true
        description: Whether to try the plans on scenarios that they have not seen.
        type: boolean
      evaluation:
        $ref: '#/$defs/UcTrials'
        default:
          scenarios: 200
          wind: null
          demand: null
          shortfall_cost: null
      reading:
        $ref: '#/$defs/TableReading'
        default:
          encoding: null
          decimal: null
          sheet: null
          header: null
          labels: null
          dates: null
          timezone: null
          wind_column: []
          forecast_column: []
          price_column: null
          where: []
          unit: null
          nameplate: null
        description: How to read the study's tables.
      solver:
        $ref: '#/$defs/Solver'
        default:
          gap: 0.001
          time_limit: null
          threads: 1
        description: Solver settings for this study.
      compare_with_talk:
        default: false
        description: Print the talk's figures beside this study's.
        type: boolean
      case:
        description: A case file or folder; or rts-gmlc or wecc240, which the workflow retrieves.
        minLength: 1
        type: string
      replace_wind:
        anyOf:
        - type: boolean
        - type: 'null'
        default: null
        description: Leave out RTS-GMLC's own wind. By default only when sampling from the rts-gmlc history.
      demand:
        anyOf:
        - minLength: 1
          type: string
        - type: 'null'
        default: null
        description: A scenario table that replaces the case's demand.
      date:
        anyOf:
        - format: date
          type: string
        - type: 'null'
        default: null
        description: The first day, for an RTS-GMLC folder.
      scenarios:
        anyOf:
        - minimum: 1
          type: integer
        - type: 'null'
        default: null
        description: Take the first N scenarios, or draw that many.
      hours:
        anyOf:
        - minimum: 1
          type: integer
        - type: 'null'
        default: null
        description: Take the first T hours.
      network:
        anyOf:
        - type: boolean
        - type: 'null'
        default: null
        description: Model the case's buses and lines. On by default, but for pglib-uc, PySP and RTS-GMLC.
      storage:
        anyOf:
        - type: boolean
        - type: 'null'
        default: null
        description: Model the case's storage. On by default, but for pglib-uc, PySP and RTS-GMLC.
      minutes:
        anyOf:
        - exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: null
        description: The length of a period. The case settles it, and another length is refused.
      shortfall_cost:
        anyOf:
        - exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: null
        description: Allow unserved and surplus energy at this price per MWh.
      loss_of_load:
        anyOf:
        - exclusiveMaximum: 1
          minimum: 0
          type: number
        - type: 'null'
        default: null
        description: Allow that only in scenarios with at most this total probability.
      confidence:
        anyOf:
        - exclusiveMaximum: 1
          exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: null
        description: Keep the true shortfall rate within that share, with this probability.
      epsilon:
        default: 0.0
        description: ε, the share of unit-hours that may be non-nominal.
        exclusiveMaximum: 1
        minimum: 0
        type: number
      beta:
        default: 0.1
        description: β, how far past Pmax and Pmin a unit may then run.
        maximum: 1
        minimum: 0
        type: number
      gamma:
        default: 0.1
        description: γ, the surcharge on that power.
        minimum: 0
        type: number
      limited:
        default: false
        description: At most one non-nominal hour per unit, scenario and day.
        type: boolean
      no_nuclear:
        default: false
        description: Nuclear units are never non-nominal.
        type: boolean
      exclude:
        default: []
        description: Units that are never non-nominal.
        items:
          type: string
        type: array
      method:
        default: fast
        description: fast, or extensive for the whole model as one MIP.
        enum:
        - fast
        - extensive
        type: string
    required:
    - problem
    - case
    title: UcStudy
    type: object
  UcTrials:
    additionalProperties: false
    description: The scenarios on which plans are tried.
    properties:
      scenarios:
        default: 200
        description: How many fresh scenarios to draw.
        minimum: 1
        type: integer
      wind:
        anyOf:
        - minLength: 1
          type: string
        - type: 'null'
        default: null
        description: A table to try the plans on, in place of fresh or held-out scenarios.
      demand:
        anyOf:
        - minLength: 1
          type: string
        - type: 'null'
        default: null
        description: The demand in these scenarios, if it is not the plan's.
      shortfall_cost:
        anyOf:
        - exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: null
        description: The price of a MWh unserved or surplus. By default the plan's, or else 10,000.
    title: UcTrials
    type: object
additionalProperties: false
description: The config of the chancegrid workflow.
properties:
  seed:
    default: 0
    description: With a sample's name, this fixes its random stream.
    minimum: 0
    type: integer
  solver:
    $ref: '#/$defs/Solver'
    default:
      gap: 0.001
      time_limit: null
      threads: 1
    description: Solver settings for every study.
  model_format:
    default: mps
    description: The format of the model files.
    enum:
    - mps
    - lp
    type: string
  export_extensive:
    default: false
    description: Also write the whole extensive form of each unit-commitment case.
    type: boolean
  report_folder:
    anyOf:
    - pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
      type: string
    - type: 'null'
    default: null
    description: Put the tables, the figures and the page in this folder under results/.
  wecc240_folder:
    anyOf:
    - minLength: 1
      type: string
    - type: 'null'
    default: null
    description: A local copy of WECC240++, to use in place of the download.
  wecc240_url:
    anyOf:
    - pattern: ^https?://
      type: string
    - type: 'null'
    default: null
    description: A mirror to download WECC240++ from.
  studies:
    additionalProperties:
      discriminator:
        mapping:
          backtest: '#/$defs/BacktestStudy'
          jcc: '#/$defs/JccStudy'
          uc: '#/$defs/UcStudy'
        propertyName: problem
      oneOf:
      - $ref: '#/$defs/JccStudy'
      - $ref: '#/$defs/UcStudy'
      - $ref: '#/$defs/BacktestStudy'
    description: The studies, by name. A name is any text.
    minProperties: 1
    propertyNames:
      minLength: 1
    type: object
required:
- studies
title: Config
type: object
