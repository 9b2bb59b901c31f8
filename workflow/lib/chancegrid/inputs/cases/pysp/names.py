"""The names that unit-commitment `.dat` files use."""

UNIT_PARAMETERS = (
    "MinimumPowerOutput",
    "MaximumPowerOutput",
    "NominalRampUpLimit",
    "NominalRampDownLimit",
    "StartupRampLimit",
    "ShutdownRampLimit",
    "MinimumUpTime",
    "MinimumDownTime",
    "UnitOnT0State",
    "PowerGeneratedT0",
    "FuelCost",
    "ProductionCostA0",
    "ProductionCostA1",
    "ProductionCostA2",
    "ThermalGeneratorType",
    "MustRun",
)
UNIT_SETS = ("CostPiecewisePoints", "CostPiecewiseValues", "StartupLags", "StartupCosts")
FLEET = (
    "ThermalGenerators",
    "MustRunGenerators",
    "NumGeneratorCostCurvePieces",
    *UNIT_PARAMETERS,
    *UNIT_SETS,
)
PERIOD_LENGTHS = {"TimePeriodLength": 1, "TimePeriodLengthHours": 1, "TimePeriodLengthMinutes": 60}

# How many indices each parameter has that is read. The syntax leaves that to the model.
INDICES = {
    **dict.fromkeys(("NumTimePeriods", "ReserveFactor", "NumGeneratorCostCurvePieces"), 0),
    **dict.fromkeys(PERIOD_LENGTHS, 0),
    **dict.fromkeys(("ReserveRequirement", "ConditionalProbability", "ScenarioLeafNode"), 1),
    **dict.fromkeys(UNIT_PARAMETERS, 1),
    **dict.fromkeys(("Demand", "MinNondispatchablePower", "MaxNondispatchablePower"), 2),
}

# Labels and bookkeeping, which say nothing about the problem on one bus.
LABELS = (
    "Buses",
    "CommitmentTimeInStage",
    "GenerationTimeInStage",
    "NondispatchableGenerators",
    "NondispatchableGeneratorsAtBus",
    "NondispatchableGeneratorType",
    "PiecewiseType",
    "StageSet",
    "ThermalGeneratorsAtBus",
)

# What the model lacks, by a pattern for the names that state it.
LACKING = {
    "storage": "Storage",
    "network": "Line|BusFrom|BusTo|Imped[ae]nce|ThermalLimit|Interface|BusKV",
    "quick-start units": "QuickStart",
    "penalty of the case's own (see --shortfall-cost)": "Penalty",
    "shut-down cost": "ShutdownFixedCost|ShutdownCost",
    "reserve zones": "ReserveZone|ZonalReserve",
}
