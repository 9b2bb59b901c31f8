"""The fields of a UnitCommitment.jl file, from version 0.2 to 0.4, with its defaults."""

from typing import Annotated, Any, ClassVar

from pydantic import AliasChoices, Field

from chancegrid.inputs.records.schema import Amount, ByPeriod, JsonObject, Limit, Minutes, Number


def _key(*spellings: str, **default: Any) -> Any:
    return Field(validation_alias=AliasChoices(*spellings), validate_default=True, **default)


class UcjlParameters(JsonObject):
    labels = (
        "version",
        "scenario name",
        "scenario weight",
        # These three are named in the one warning about penalties.
        "power balance penalty ($/mw)",
        "reserve shortfall penalty ($/mw)",
        "flexiramp penalty ($/mw)",
    )

    hours: Amount | None = _key("time horizon (h)", "time (h)", default=None)
    minutes: Amount | None = _key("time horizon (min)", default=None)
    step: Minutes = _key("time step (min)", default=60)


class UcjlBus(JsonObject):
    load: ByPeriod[Number] = _key("load (mw)")
    longitude: Number | None = None
    latitude: Number | None = None


class UcjlThermal(JsonObject):
    labels = ("name", "type", "provides flexible capacity?")

    bus: str
    power: Annotated[list[ByPeriod[Amount]], Field(min_length=1)] = _key(
        "production cost curve (mw)"
    )
    cost: list[ByPeriod[Number]] = _key("production cost curve ($)")
    startup_delays: list[Amount] = _key("startup delays (h)", default=[1])
    startup_costs: list[Amount] = _key("startup costs ($)", default=[0])
    min_up: Amount = _key("minimum uptime (h)", default=1)
    min_down: Amount = _key("minimum downtime (h)", default=1)
    ramp_up: Limit = _key("ramp up limit (mw)", default="inf")
    ramp_down: Limit = _key("ramp down limit (mw)", default="inf")
    startup_limit: Limit = _key("startup limit (mw)", default="inf")
    shutdown_limit: Limit = _key("shutdown limit (mw)", default="inf")
    initial_status: Number = _key("initial status (h)")
    initial_power: Amount = _key("initial power (mw)")
    must_run: ByPeriod[bool] = _key("must run?", default=False)
    status: ByPeriod[bool | None] = _key("commitment status", default=None)
    eligibility: list[str] = _key("reserve eligibility", default=[])
    spinning: ByPeriod[bool] = _key("provides spinning reserves?", default=True)  # version 0.2


class UcjlProfiled(JsonObject):
    labels = ("name", "type")

    bus: str
    minimum: ByPeriod[Amount] = _key("minimum power (mw)", default=0)
    maximum: ByPeriod[Amount] = _key("maximum power (mw)")
    cost: ByPeriod[Number] = _key("cost ($/mw)")


class UcjlLine(JsonObject):
    labels = ("name", "reactance (ohms)", "emergency flow limit (mw)")

    source: str = _key("source bus")
    target: str = _key("target bus")
    susceptance: Number = _key("susceptance (s)")
    limit: ByPeriod[Limit] = _key("normal flow limit (mw)", default="inf")
    penalty: ByPeriod[Amount] = _key("flow limit penalty ($/mw)", default=5000)


class UcjlStorage(JsonObject):
    neutral: ClassVar = {
        "loss factor": 0,
        "minimum charge rate (mw)": 0,
        "minimum discharge rate (mw)": 0,
        "allow simultaneous charging and discharging": True,
    }

    bus: str
    minimum: ByPeriod[Amount] = _key("minimum level (mwh)", default=0)
    energy: ByPeriod[Amount] = _key("maximum level (mwh)")
    charge: ByPeriod[Amount] = _key("maximum charge rate (mw)")
    discharge: ByPeriod[Amount] = _key("maximum discharge rate (mw)")
    charge_cost: ByPeriod[Number] = _key("charge cost ($/mw)")
    discharge_cost: ByPeriod[Number] = _key("discharge cost ($/mw)")
    charge_efficiency: ByPeriod[Amount] = _key("charge efficiency", default=1)
    discharge_efficiency: ByPeriod[Amount] = _key("discharge efficiency", default=1)
    initial: Amount = _key("initial level (mwh)", default=0)
    final: Amount | None = _key("last period minimum level (mwh)", default=None)
    highest_final: Amount | None = _key("last period maximum level (mwh)", default=None)


class UcjlReserve(JsonObject):
    labels = ("name", "shortfall penalty ($/mw)")

    type: str
    amount: ByPeriod[Amount] = _key("amount (mw)")


Block = dict[str, dict[str, Any]]


class UcjlOutline(JsonObject):
    labels = ("name", "source", "license")

    parameters: UcjlParameters
    buses: Block
    generators: Block
    lines: Block = _key("transmission lines", "branches", default={})
    storage: Block = _key("storage units", default={})
    reserves: dict[str, Any] = _key("reserves", default={})
