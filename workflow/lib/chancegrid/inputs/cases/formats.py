"""The case formats. The first that recognises a file or folder reads it."""

from chancegrid.domain.errors import InputError
from chancegrid.inputs.cases import pglib, write
from chancegrid.inputs.cases.base import CaseRequest, Format
from chancegrid.inputs.cases.egret import read as egret
from chancegrid.inputs.cases.pypsa import read as pypsa
from chancegrid.inputs.cases.pysp import read as pysp
from chancegrid.inputs.cases.rts import read as rts
from chancegrid.inputs.cases.ucjl import read as ucjl

# Those told by their keys come last, since they refuse a file that is not JSON or YAML.
FORMATS = (
    rts.FORMAT,
    pysp.FORMAT,
    pypsa.FORMAT,
    write.FORMAT,
    ucjl.FORMAT,
    egret.FORMAT,
    pglib.FORMAT,
)
_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".parquet")


def format_of(request: CaseRequest) -> Format:
    path = request.path
    try:
        if not path.exists():
            raise InputError(f"{path}: no such file or folder")
        if path.is_dir() or path.suffix.lower() not in _TABLE_SUFFIXES:
            for candidate in FORMATS:
                if candidate.recognises(request):
                    return candidate
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    known = "; ".join(candidate.description for candidate in reversed(FORMATS))
    raise InputError(f"{path}: is not a case. A case is one of these: {known}")
