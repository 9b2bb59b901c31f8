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
    "PiecewiseType",
    "NumGeneratorCostCurvePieces",
    *UNIT_PARAMETERS,
    *UNIT_SETS,
)
PERIOD_LENGTHS = {"TimePeriodLength": 60, "TimePeriodLengthHours": 60, "TimePeriodLengthMinutes": 1}
LINE_PARAMETERS = ("BusFrom", "BusTo", "Impedence", "Impedance", "Reactance", "ThermalLimit")
NETWORK = (
    "Buses",
    "TransmissionLines",
    "NumTransmissionLines",
    "ThermalGeneratorsAtBus",
    "NondispatchableGeneratorsAtBus",
    "StorageAtBus",
    *LINE_PARAMETERS,
)
STORAGE_PARAMETERS = (
    "MaximumPowerOutputStorage",
    "MaximumPowerInputStorage",
    "MaximumEnergyStorage",
    "MinimumSocStorage",
    "StorageSocOnT0",
    "EndPointSocStorage",
    "InputEfficiencyEnergy",
    "OutputEfficiencyEnergy",
)
STORAGE = ("Storage", *STORAGE_PARAMETERS)

# How many indices each parameter has that is read. The syntax leaves that to the model.
INDICES = {
    **dict.fromkeys(("NumTimePeriods", "ReserveFactor", "NumGeneratorCostCurvePieces"), 0),
    **dict.fromkeys(PERIOD_LENGTHS, 0),
    **dict.fromkeys(("ReserveRequirement", "ConditionalProbability", "ScenarioLeafNode"), 1),
    **dict.fromkeys((*UNIT_PARAMETERS, *LINE_PARAMETERS, *STORAGE_PARAMETERS), 1),
    "NumTransmissionLines": 0,
    "GeneratorForcedOutage": 2,
    **dict.fromkeys(("Demand", "MinNondispatchablePower", "MaxNondispatchablePower"), 2),
}

# Labels and bookkeeping, which say nothing about the problem.
LABELS = (
    "BusKV",
    "CommitmentTimeInStage",
    "GenerationTimeInStage",
    "NondispatchableGenerators",
    "NondispatchableGeneratorType",
    "StageSet",
)

# What the model lacks, by a pattern for the names that state it.
LACKING = {
    "ramps, least power or self-discharge of storage": "Storage|RetentionRate",
    "interfaces": "Interface",
    "quick-start units": "QuickStart",
    "penalty of the case's own (see --shortfall-cost)": "Penalty",
    "shut-down cost": "ShutdownFixedCost|ShutdownCost",
    "reserve zones": "ReserveZone|ZonalReserve",
}
