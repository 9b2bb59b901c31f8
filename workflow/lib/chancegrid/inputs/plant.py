"""A plant file: the batteries and generators that a producer has beside its wind or sun."""

from dataclasses import replace
from pathlib import Path

from chancegrid.domain.errors import InputError
from chancegrid.domain.periods import Periods
from chancegrid.domain.plant import Plant
from chancegrid.inputs.records.document import read_document
from chancegrid.inputs.records.fleet import build_fleet
from chancegrid.inputs.records.notes import Notes
from chancegrid.inputs.records.schema import JsonObject, validated
from chancegrid.inputs.records.units import StorageRecord, ThermalRecord


class PlantFile(JsonObject):
    refuses_slips = True

    storage: dict[str, StorageRecord] | None = None
    thermal_generators: dict[str, ThermalRecord] | None = None


def read_plant(path: Path, periods: Periods, horizon: int) -> tuple[Plant, tuple[str, ...]]:
    """The plant of a YAML or JSON file, for `horizon` periods of that length, and warnings."""
    content, decoding = read_document(path, None)
    file, notes = validated(PlantFile, content, path, horizon), Notes(path)
    batteries, generators = file.storage or {}, file.thermal_generators or {}
    if not batteries and not generators:
        raise InputError(f"{path}: a plant file needs storage, thermal_generators or both")
    storage = [record.storage(name, notes) for name, record in batteries.items()]
    stated = [record.stated(name, notes) for name, record in generators.items()]
    units = build_fleet(stated, periods, horizon, notes)
    file.note_unused(notes)
    if placed := [name for name, one in (batteries | generators).items() if one.bus is not None]:
        notes.unused("bus", *placed)
    plant = Plant(
        tuple(replace(one, bus=None) for one in storage),
        tuple(replace(unit, bus=None) for unit in units),
    )
    return plant, (*decoding, *notes.warnings())
