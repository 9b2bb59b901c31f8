"""The records of a thermal unit, in the layout of pglib-uc, and of a battery."""

from chancegrid.domain.checks import require, within
from chancegrid.domain.units import Storage
from chancegrid.inputs.records.fleet import StatedUnit
from chancegrid.inputs.records.notes import Notes
from chancegrid.inputs.records.schema import Amount, ByPeriod, JsonObject, Number


class CurvePoint(JsonObject):
    mw: Amount
    cost: Number


class StartupCategory(JsonObject):
    lag: Amount
    cost: Amount


class ThermalRecord(JsonObject):
    must_run: bool = False
    power_output_minimum: ByPeriod[Amount]
    power_output_maximum: ByPeriod[Amount]
    ramp_up_limit: Amount
    ramp_down_limit: Amount
    ramp_startup_limit: Amount
    ramp_shutdown_limit: Amount
    time_up_minimum: Amount
    time_down_minimum: Amount
    power_output_t0: Amount | None
    unit_on_t0: bool
    time_up_t0: Amount
    time_down_t0: Amount
    startup: list[StartupCategory]
    piecewise_production: list[CurvePoint]
    bus: str | None = None
    holds_reserve: bool = True
    fixed_status: ByPeriod[bool | None] | None = None

    def stated(self, name: str, notes: Notes) -> StatedUnit:
        if self.time_down_t0 if self.unit_on_t0 else self.time_up_t0:
            key = "time_down_t0" if self.unit_on_t0 else "time_up_t0"
            notes.add(f"{key} contradicts unit_on_t0, and is not used", name)
        return StatedUnit(
            name=name,
            place=f"{notes.source}: thermal_generators, {name}",
            min_power=self.power_output_minimum,
            max_power=self.power_output_maximum,
            ramp_up=self.ramp_up_limit,
            ramp_down=self.ramp_down_limit,
            startup_limit=self.ramp_startup_limit,
            shutdown_limit=self.ramp_shutdown_limit,
            min_up=self.time_up_minimum,
            min_down=self.time_down_minimum,
            curve=[(point.mw, point.cost) for point in self.piecewise_production],
            startups=[(category.lag, category.cost) for category in self.startup],
            initially_on=self.unit_on_t0,
            initial_hours=self.time_up_t0 if self.unit_on_t0 else self.time_down_t0,
            initial_power=self.power_output_t0,
            must_run=self.must_run,
            nuclear="NUCLEAR" in name.upper(),
            bus=self.bus,
            holds_reserve=self.holds_reserve,
            fixed_status=self.fixed_status or (),
            ramps_when_switching=True,  # equations (19) and (20) of pglib-uc's model
        )


class StorageRecord(JsonObject):
    refuses_slips = True

    power: Amount
    energy: Amount
    initial: Amount | None = None
    minimum: Amount = 0.0
    final: Amount | None = None
    charge_efficiency: Amount = 1.0
    discharge_efficiency: Amount = 1.0
    charge_cost: Amount = 0.0
    discharge_cost: Amount = 0.0
    cyclic: bool = False
    bus: str | None = None

    def storage(self, name: str, notes: Notes) -> Storage:
        given = {key: getattr(self, key) for key in StorageRecord.model_fields}
        with within(notes.source):
            if self.cyclic and (self.initial, self.final) != (None, None):
                notes.add("cyclic storage has no use for an initial or final level", name)
            require(
                self.cyclic or self.initial is not None, f"storage, {name}, initial", "is missing"
            )
            initial = self.minimum if self.initial is None else self.initial
            final = initial if self.final is None else self.final
            given.update(initial=initial, final=final)
            return Storage(name, **given)
