"""The buses, lines and storage of a scenario's data, with the defaults of Prescient's model."""

from chancegrid.domain import limits
from chancegrid.domain.errors import InputError
from chancegrid.inputs.cases.draft import Draft
from chancegrid.inputs.cases.pysp.data import Data
from chancegrid.inputs.cases.pysp.names import LINE_PARAMETERS, STORAGE_PARAMETERS


def line_names(data: Data) -> list[str]:
    """Lines are named in a set, or numbered from 1, or only named by their parameters."""
    count = int(data.number("NumTransmissionLines", default=0))
    limits.check_network(0, count, data.path)
    listed = [*data.words("TransmissionLines"), *map(str, range(1, count + 1))]
    return _with_keys(data, listed, LINE_PARAMETERS)


def storage_names(data: Data) -> list[str]:
    return _with_keys(data, data.words("Storage"), STORAGE_PARAMETERS)


def buses_of(data: Data, name: str) -> dict[str, str]:
    """The bus of each member of an indexed set, such as ThermalGeneratorsAtBus."""
    buses: dict[str, str] = {}
    for key in data.keys(name):
        for member in data.words(name, *key):
            if buses.setdefault(member, "".join(key)) != "".join(key):
                raise InputError(f"{data.place(name, *key)}: {member} is also at {buses[member]}")
    return buses


def add_network(data: Data, draft: Draft) -> None:
    draft.buses = dict.fromkeys(data.words("Buses"))
    if not draft.buses:
        raise InputError(f"{data.place('Buses')}: is missing or empty")
    reactance = next((name for name in ("Reactance", "Impedance") if data.keys(name)), "Impedence")
    for line in line_names(data):
        ends = []
        for end in ("BusFrom", "BusTo"):
            ends.append("".join(data.words(end, line)))
            if ends[-1] not in draft.buses:
                cause = f"there is no bus {ends[-1]!r}" if ends[-1] else "is missing"
                raise InputError(f"{data.place(end, line)}: {cause}")
        limit = data.number("ThermalLimit", line)
        draft.add_line(line, ends[0], ends[1], data.number(reactance, line, signed=True), limit)


def add_storage(data: Data, buses: dict[str, str], draft: Draft) -> None:
    """Levels are stated as shares of the energy."""
    for name in storage_names(data):
        energy = data.number("MaximumEnergyStorage", name)
        draft.add_storage(
            name,
            data.number("MaximumPowerInputStorage", name),
            data.number("MaximumPowerOutputStorage", name),
            energy=energy,
            initial=energy * data.number("StorageSocOnT0", name, default=0.5),
            final=energy * data.number("EndPointSocStorage", name, default=0.5),
            minimum=energy * data.number("MinimumSocStorage", name, default=0.0),
            charge_efficiency=data.number("InputEfficiencyEnergy", name, default=1.0),
            discharge_efficiency=data.number("OutputEfficiencyEnergy", name, default=1.0),
            bus=buses.get(name),
        )


def _with_keys(data: Data, listed: list[str], parameters: tuple[str, ...]) -> list[str]:
    keyed = (key[0] for parameter in parameters for key in data.keys(parameter))
    return list(dict.fromkeys([*listed, *keyed]))
