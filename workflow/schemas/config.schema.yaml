# Written by `make schema` from chancegrid.config. Do not edit.
$schema: https://json-schema.org/draft/2020-12/schema
$defs:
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
        description: The zone of the clock, such as Europe/Berlin; UTC if it never changes.
      wind_column:
        anyOf:
        - type: string
        - type: 'null'
        default: null
        description: The column of measured wind.
      forecast_column:
        anyOf:
        - type: string
        - type: 'null'
        default: null
        description: The column of forecast wind.
    title: HistoryReading
    type: object
  JccCases:
    additionalProperties: false
    description: A block of wind-producer cases.
    properties:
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
        default:
        - null
        description: 'N: how many to draw, or how many to take from the start of a table (null: all).'
      solver:
        $ref: '#/$defs/Solver'
        default:
          gap: 0.001
          time_limit: null
          threads: 1
        description: Solver settings for these cases.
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
        description: 'ε: the share of scenarios that may fail.'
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
        default:
        - exact
        description: The exact problem, or one of the six bounds.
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
        default:
        - null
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
        default:
        - fast
        description: The fast method, or the textbook model.
    required:
    - epsilon
    title: JccCases
    type: object
  JccEvaluation:
    additionalProperties: false
    description: The scenarios on which plans are tried.
    properties:
      scenarios:
        default: 100000
        description: How many fresh scenarios to draw, where the study samples.
        minimum: 1
        type: integer
      wind:
        anyOf:
        - minLength: 1
          type: string
        - type: 'null'
        default: null
        description: A table to try the plans on, in place of fresh or held-out scenarios.
    title: JccEvaluation
    type: object
  JccStudy:
    additionalProperties: false
    description: A wind producer's promise under a joint chance constraint.
    properties:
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
      reading:
        $ref: '#/$defs/TableReading'
        default:
          encoding: null
          decimal: null
          sheet: null
          header: null
          labels: null
          dates: null
        description: How to read the study's tables.
      solver:
        $ref: '#/$defs/Solver'
        default:
          gap: 0.001
          time_limit: null
          threads: 1
        description: Solver settings for this study.
      evaluate:
        default: true
        description: Whether to try the plans on scenarios they have not seen.
        type: boolean
      compare_with_talk:
        default: false
        description: Print the talk's figures beside this study's.
        type: boolean
      problem:
        const: jcc
        description: The wind producer.
        type: string
      prices:
        description: A table with the columns hour, revenue and backup_cost.
        minLength: 1
        type: string
      capacity:
        description: 'Δ: MW of backup.'
        minimum: 0
        type: number
      cases:
        anyOf:
        - $ref: '#/$defs/JccCases'
        - items:
            $ref: '#/$defs/JccCases'
          minItems: 1
          type: array
        description: One block of cases, or a list of blocks.
      evaluation:
        $ref: '#/$defs/JccEvaluation'
        default:
          scenarios: 100000
          wind: null
    required:
    - problem
    - prices
    - capacity
    - cases
    title: JccStudy
    type: object
  Sampling:
    additionalProperties: false
    description: How wind scenarios are drawn from a history.
    properties:
      history:
        description: A table of timestamps and MW, optionally with a forecast; or rts-gmlc.
        minLength: 1
        type: string
      sampler:
        anyOf:
        - enum:
          - arma
          - gaussian
          - forecast
          type: string
        - items:
            enum:
            - arma
            - gaussian
            - forecast
            type: string
          minItems: 1
          type: array
        default:
        - arma
        description: ARMA paths, independent hours with the same moments, or a forecast plus ARMA errors.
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
          wind_column: null
          forecast_column: null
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
        description: The relative gap at which a solve stops.
        minimum: 0
        type: number
      time_limit:
        anyOf:
        - exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: null
        description: Seconds per solve; null for no limit.
      threads:
        default: 1
        description: Threads per solve.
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
    title: TableReading
    type: object
  UcCases:
    additionalProperties: false
    description: A block of unit-commitment cases. The case with ε = 0 is added as their baseline.
    properties:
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
        default:
        - null
        description: 'N: how many to draw, or how many to take from the start of a table (null: all).'
      solver:
        $ref: '#/$defs/Solver'
        default:
          gap: 0.001
          time_limit: null
          threads: 1
        description: Solver settings for these cases.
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
        default:
        - 0.0
        description: 'ε: the share of unit-hours that may be non-nominal.'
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
        default:
        - 0.1
        description: 'β: how far a unit may run past its limits.'
      gamma:
        anyOf:
        - minimum: 0
          type: number
        - items:
            minimum: 0
            type: number
          minItems: 1
          type: array
        default:
        - 0.1
        description: 'γ: the surcharge on that power.'
      limited:
        anyOf:
        - type: boolean
        - items:
            type: boolean
          minItems: 1
          type: array
        default:
        - false
        description: At most one non-nominal hour per unit, scenario and day.
      no_nuclear:
        anyOf:
        - type: boolean
        - items:
            type: boolean
          minItems: 1
          type: array
        default:
        - false
        description: Keep nuclear units nominal.
      exclude:
        anyOf:
        - type: string
        - items:
            type: string
          minItems: 1
          type: array
        default: []
        description: Names of units that all stay nominal. This list is one value, not a grid.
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
        default:
        - fast
        description: The decomposition, or the extensive form.
    title: UcCases
    type: object
  UcEvaluation:
    additionalProperties: false
    description: The scenarios on which commitments are tried, and the price of falling short.
    properties:
      scenarios:
        default: 200
        description: How many fresh scenarios to draw, where the study samples.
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
        description: 'A table of the demand in those scenarios. Default: the study''s.'
      shortfall_cost:
        anyOf:
        - exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: null
        description: 'The price of a MWh unserved or surplus. Default: the study''s, else 10,000.'
    title: UcEvaluation
    type: object
  UcStudy:
    additionalProperties: false
    description: Stochastic unit commitment with non-nominal operation.
    properties:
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
      reading:
        $ref: '#/$defs/TableReading'
        default:
          encoding: null
          decimal: null
          sheet: null
          header: null
          labels: null
          dates: null
        description: How to read the study's tables.
      solver:
        $ref: '#/$defs/Solver'
        default:
          gap: 0.001
          time_limit: null
          threads: 1
        description: Solver settings for this study.
      evaluate:
        default: true
        description: Whether to try the plans on scenarios they have not seen.
        type: boolean
      compare_with_talk:
        default: false
        description: Print the talk's figures beside this study's.
        type: boolean
      problem:
        const: uc
        description: Unit commitment.
        type: string
      case:
        description: A pglib-uc file, a PySP folder or an RTS-GMLC folder; or rts-gmlc or wecc240.
        minLength: 1
        type: string
      date:
        anyOf:
        - format: date
          type: string
        - type: 'null'
        default: null
        description: The first day, for RTS-GMLC.
      hours:
        anyOf:
        - minimum: 1
          type: integer
        - type: 'null'
        default: null
        description: Take the first T hours.
      replace_wind:
        anyOf:
        - type: boolean
        - type: 'null'
        default: null
        description: 'Leave out RTS-GMLC''s own wind. Default: only when sampling from the rts-gmlc history.'
      demand:
        anyOf:
        - minLength: 1
          type: string
        - type: 'null'
        default: null
        description: A table that replaces the case's demand.
      shortfall_cost:
        anyOf:
        - exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: null
        description: 'The price of a MWh unserved or surplus in the solve. Default: the balance is hard.'
      cases:
        anyOf:
        - $ref: '#/$defs/UcCases'
        - items:
            $ref: '#/$defs/UcCases'
          minItems: 1
          type: array
        default:
        - scenarios:
          - null
          solver:
            gap: 0.001
            threads: 1
            time_limit: null
          epsilon:
          - 0.0
          beta:
          - 0.1
          gamma:
          - 0.1
          limited:
          - false
          no_nuclear:
          - false
          exclude: []
          method:
          - fast
        description: One block of cases, or a list of blocks.
      evaluation:
        $ref: '#/$defs/UcEvaluation'
        default:
          scenarios: 200
          wind: null
          demand: null
          shortfall_cost: null
        description: The scenarios on which commitments are tried.
    required:
    - problem
    - case
    title: UcStudy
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
          jcc: '#/$defs/JccStudy'
          uc: '#/$defs/UcStudy'
        propertyName: problem
      oneOf:
      - $ref: '#/$defs/JccStudy'
      - $ref: '#/$defs/UcStudy'
    description: The studies, by name. A name is any text.
    minProperties: 1
    propertyNames:
      minLength: 1
    type: object
required:
- studies
title: Config
type: object
