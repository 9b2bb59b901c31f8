"""The fields of an Egret file, with the defaults of its unit-commitment model."""

from typing import Annotated, Any, ClassVar, Literal, TypeVar

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from chancegrid.inputs.records.schema import Amount, ByPeriod, JsonObject, Limit, Minutes, Number

T = TypeVar("T")


def _values(given: object) -> object:
    return given["values"] if isinstance(given, dict) and "values" in given else given


TimeSeries = Annotated[ByPeriod[T], BeforeValidator(_values)]
Pairs = list[tuple[Amount, Number]]

# Keys that only label, that hold the results of a solve, or that concern AC power flow or
# a service whose requirement gets a warning of its own.
_LABELS = frozenset(
    """name model_name id area zone owner fuel unit_type in_service failure_rate
    basemva mbase base_kv matpower_bustype reference_bus reference_bus_angle vm va vg v_min v_max
    q_load q_min q_max qg ramp_q q_load_mismatch_cost resistance charging_susceptance
    angle_diff_min angle_diff_max rating_short_term rating_emergency
    agc_capable ramp_agc p_min_agc p_max_agc fast_start quickstart_capable supplemental_start
    non_spinning_capacity supplemental_non_spinning_capacity reserve_ramping_constraints
    total_cost reserve_shortfall reserve_price p_balance_violation pl lmp pg rg commitment
    commitment_cost production_cost headroom fuel_consumed pf pt qf qt pf_violation
    state_of_charge p_charge p_discharge operational_cost""".split()  # noqa: SIM905
)


class Element(JsonObject):
    labels = _LABELS


class EgretSystem(Element):
    time_keys: Annotated[list[Any], Field(min_length=1)]
    time_period_length_minutes: Minutes = 60


class EgretParameters(EgretSystem):
    reserve_requirement: TimeSeries[Amount] | None = None
    load_mismatch_cost: Any = None
    reserve_shortfall_cost: Any = None


class EgretLoad(Element):
    bus: Annotated[str | dict[str, Number], BeforeValidator(_values)]  # or shares by bus
    p_load: TimeSeries[Number]
    p_price: Any = None


class EgretCurve(JsonObject):
    labels = ("data_type", "cost_curve_type", "fuel_curve_type")

    values: Pairs | dict[int, Number]  # points, or a polynomial's coefficients by degree

    @model_validator(mode="before")
    @classmethod
    def _one_curve(cls, given: Any) -> Any:
        if not isinstance(given, dict) or given.get("data_type") != "time_series":
            return given
        curves = given.get("values")
        if not isinstance(curves, list) or not curves or curves.count(curves[0]) < len(curves):
            raise ValueError("the model has one cost curve for all periods, but this varies")
        return curves[0]


class EgretThermal(Element):
    neutral: ClassVar = dict.fromkeys(
        ("must_run", "shutdown_cost", "future_status", "aux_fuel_capable"), 0
    )

    generator_type: Literal["thermal"]
    bus: str
    p_min: TimeSeries[Amount]
    p_max: TimeSeries[Amount]
    ramp_up_60min: Amount
    ramp_down_60min: Amount
    startup_capacity: TimeSeries[Amount] | None = None
    shutdown_capacity: TimeSeries[Amount] | None = None
    min_up_time: Amount = 0.0
    min_down_time: Amount = 0.0
    initial_status: Number
    initial_p_output: Amount | None = None
    fixed_commitment: TimeSeries[bool | None] | None = None
    p_cost: EgretCurve | None = None
    p_fuel: EgretCurve | None = None
    fuel_cost: TimeSeries[Number] | None = None
    non_fuel_no_load_cost: TimeSeries[Number] | None = None
    startup_cost: list[tuple[Amount, Amount]] | Amount | None = None
    startup_fuel: list[tuple[Amount, Amount]] | Amount | None = None
    non_fuel_startup_cost: Amount | None = None


class EgretRenewable(Element):
    generator_type: Literal["renewable", "virtual"]
    bus: str
    p_min: TimeSeries[Amount] | None = None
    p_max: TimeSeries[Amount]
    p_cost: TimeSeries[Number] | None = None


class EgretLink(Element):
    neutral: ClassVar = {"planned_outage": False, "transformer_phase_shift": 0}

    from_bus: str
    to_bus: str
    rating_long_term: TimeSeries[Limit] | None = None


class EgretBranch(EgretLink):
    reactance: Number
    branch_type: str | None = None
    transformer_tap_ratio: Amount | None = None
    violation_penalty: Amount | None = None


class EgretStorage(Element):
    neutral: ClassVar = {"retention_rate_60min": 1} | dict.fromkeys(
        ("min_charge_rate", "min_discharge_rate", "initial_charge_rate", "initial_discharge_rate"),
        0,
    )

    bus: str
    energy_capacity: Amount
    max_charge_rate: Amount
    max_discharge_rate: Amount
    initial_state_of_charge: Amount = 0.5
    end_state_of_charge: Amount | None = None
    minimum_state_of_charge: Amount = 0.0
    charge_efficiency: Amount = 1.0
    discharge_efficiency: Amount | None = None
    discharge_efficienty: Amount | None = None  # the spelling that Egret 0.6.2 reads
    charge_cost: Number = 0.0
    discharge_cost: Number = 0.0
    ramp_up_input_60min: Amount | None = None
    ramp_down_input_60min: Amount | None = None
    ramp_up_output_60min: Amount | None = None
    ramp_down_output_60min: Amount | None = None


def _kind(given: Any) -> str:
    kind = str(given.get("generator_type"))
    return "renewable" if kind == "virtual" else kind


_BY_TYPE = Discriminator(
    _kind,
    custom_error_type="generator_type",
    custom_error_message="generator_type should be thermal or renewable",
)
Generator = Annotated[
    Annotated[EgretThermal, Tag("thermal")] | Annotated[EgretRenewable, Tag("renewable")], _BY_TYPE
]


class EgretElements(JsonObject):
    bus: dict[str, Element]
    load: dict[str, EgretLoad] = Field(default_factory=dict)
    generator: dict[str, Generator]
    branch: dict[str, EgretBranch] = Field(default_factory=dict)
    dc_branch: dict[str, EgretLink] = Field(default_factory=dict)
    storage: dict[str, EgretStorage] = Field(default_factory=dict)
    area: dict[str, Element] = Field(default_factory=dict)
    zone: dict[str, Element] = Field(default_factory=dict)


class EgretOutline(JsonObject):
    system: EgretSystem
    elements: dict[str, dict[str, dict[str, Any]]]


class EgretFile(JsonObject):
    system: EgretParameters
    elements: EgretElements
