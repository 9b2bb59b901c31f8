"""A PyPSA network from a netCDF file or a folder of CSV files."""

import logging
import re
import warnings
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import Any

from chancegrid.domain import limits
from chancegrid.domain.errors import InputError
from chancegrid.domain.system import System
from chancegrid.inputs.cases.base import CaseRequest, Format
from chancegrid.inputs.cases.pypsa.convert import convert

_NETCDF = (b"\x89HDF", b"CDF\x01", b"CDF\x02", b"CDF\x05")
_TABLE = re.compile(
    r"(network|snapshots|investment_periods|scenarios|buses|carriers|generators|loads|lines|links"
    r"|transformers|storage_units|stores|processes|shunt_impedances|global_constraints"
    r"|(line|transformer)_types)(-.*)?\.csv"
)


def _read(request: CaseRequest) -> System:
    path = request.path
    try:
        import pypsa
    except ImportError:
        remedy = "pip install 'chancegrid[pypsa]'"
        raise InputError(f"{path}: a PyPSA network needs PyPSA; install it: {remedy}") from None
    logger, complaints = logging.getLogger("pypsa"), BufferingHandler(capacity=1000)
    complaints.setLevel(logging.WARNING)
    logger.addHandler(complaints)
    propagating, logger.propagate = logger.propagate, False
    try:
        # PyPSA would otherwise ask GitHub for its newest version.
        with (
            pypsa.option_context("general.allow_network_requests", False),
            warnings.catch_warnings(),
        ):
            warnings.simplefilter("ignore")
            network = _load(pypsa.Network(), path)
    except InputError:
        raise
    except Exception as error:  # PyPSA, pandas and the netCDF library raise errors of every kind
        raise InputError(f"{path}: PyPSA cannot read it: {type(error).__name__}: {error}") from None
    finally:
        logger.removeHandler(complaints)
        logger.propagate = propagating
    texts = (" ".join(record.getMessage().split()) for record in complaints.buffer)
    said = [f"{path}: PyPSA says: {text[:300]}" for text in texts if "version" not in text.lower()]
    return convert(network, request, said)


def _load(network: Any, path: Path) -> Any:
    if path.is_dir():
        limits.check_bytes(sum(file.stat().st_size for file in _files(path)), path)
        network.import_from_csv_folder(path)
        return network
    import xarray

    limits.check_file(path)
    with xarray.open_dataset(path, create_default_indexes=False) as content:
        limits.check_unpacked(content.nbytes, path)
        if "buses_i" not in content.sizes:
            raise InputError(f"{path}: is netCDF or HDF5, but not a network exported to netCDF")
    network.import_from_netcdf(path)
    return network


def _files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    return sorted(file for file in path.iterdir() if _TABLE.fullmatch(file.name))


def _recognises(request: CaseRequest) -> bool:
    path = request.path
    if path.is_dir():
        return (path / "buses.csv").is_file()
    if not path.is_file():  # a pipe cannot be read twice
        return False
    with path.open("rb") as handle:
        return handle.read(4) in _NETCDF


FORMAT = Format(
    "PyPSA", "a PyPSA network, as netCDF or a folder with buses.csv", _recognises, _read, _files
)
