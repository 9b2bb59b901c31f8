"""Where each stage writes. The rules fill in these patterns, and so do the jobs that read them."""

from pathlib import Path

from chancegrid.config.fields import RTS, RTS_FARMS, WECC

RTS_FOLDER = "resources/rts-gmlc"
RTS_HISTORY = "resources/rts-gmlc-wind.parquet"
RTS_FARM = "resources/rts-gmlc-farms/{farm}.parquet"
WECC_FOLDER = "resources/wecc240-2013-05-11"
BUILT_IN_CASES = {RTS: RTS_FOLDER, WECC: WECC_FOLDER}
BUILT_IN_HISTORIES = {RTS: RTS_HISTORY} | {
    f"{RTS}/{farm}": RTS_FARM.format(farm=farm) for farm in RTS_FARMS
}

FIT = "results/scenarios/{fit}.fit.json"
SCENARIOS = "results/scenarios/{draw}.parquet"
MOMENTS = "results/scenarios/{draw}.moments.json"
MODEL = "results/models/{problem}/{case}.{format}"
RESULT = "results/solutions/{problem}/{case}.json"
DISPATCH = "results/solutions/{problem}/{case}.parquet"
BACKTEST = "results/backtests/{case}.json"
SCORES = "results/scores/{case}.json"
EVALUATION = "results/evaluations/{problem}/{case}.json"


def history(given: str) -> str | Path:
    return BUILT_IN_HISTORIES.get(given) or own(given)


def own(path: str) -> Path:
    """A file that the config names. The workflow's own files are `str`, and these are `Path`."""
    return Path(path).expanduser()
