"""One day: its scenarios, its solve, and what its promise did. Each is worked out only once."""

import datetime
import json
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from chancegrid.bidding.brief import BriefProducer
from chancegrid.bidding.cache import kept, kept_or_made, key_of
from chancegrid.bidding.options import Bidding
from chancegrid.bidding.records import BidDay, Settled
from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError
from chancegrid.domain.history import Prices
from chancegrid.files import MemoryFile
from chancegrid.inputs.text import read_bytes
from chancegrid.options.solver import SolverSettings
from chancegrid.problems.interface import Request
from chancegrid.problems.jcc.problem import PROBLEM
from chancegrid.results.records import whereabouts
from chancegrid.results.store import to_json
from chancegrid.scenarios.outlook import Outlook
from chancegrid.scenarios.streams import stream


@dataclass(frozen=True, eq=False)
class Bid:
    """All that a day's bid may depend on."""

    date: datetime.date
    outlook: Outlook
    prices: Prices
    plant: Path | None
    options: Bidding
    settings: SolverSettings
    cache: Path
    risk: float | None = None  # the share of scenarios that may fail; None for a riskless bid

    @cached_property
    def key(self) -> str:
        known = self.outlook.known
        return key_of(
            [self.date, self.risk, known.nameplate, *known.quantiles, self.settings.model_dump()],
            self.options.model_dump(include={"sampler", "seed", "scenarios", "capacity"}),
            *(known.timeline.local.tobytes(), known.wind, known.forecast),
            *(*known.quantiles.values(), self.prices.revenue, self.prices.backup_cost),
            self.plant and read_bytes(self.plant),
        )

    @cached_property
    def request(self) -> Request[Any]:
        """The producer's problem. A riskless bid must also hold in a scenario with no wind."""
        from chancegrid.scenarios.samplers import draw
        from chancegrid.scenarios.store import parquet_bytes, wide

        asked, risk = self.options, self.risk or 0.0
        assert asked.scenarios and self.prices.backup_cost is not None
        rng = stream(asked.seed, str(self.date))
        wind = draw(self.outlook, asked.sampler, asked.scenarios, rng)[0]
        if self.risk is None:
            wind = np.vstack([wind, np.zeros_like(wind[0])])
        prices: dict[str, Any] = {"hour": np.arange(1, wind.shape[1] + 1)}
        prices |= {"revenue": self.prices.revenue, "backup_cost": self.prices.backup_cost}
        files: dict[str, Path] = {
            "wind": MemoryFile.holding("scenarios.parquet", parquet_bytes(wide(wind))),
            "prices": MemoryFile.holding("prices.parquet", parquet_bytes(prices)),
        }
        options = PROBLEM.options(
            capacity=asked.capacity or 0,
            epsilon=risk if risk * len(wind) >= 1 else 0,
            minutes=asked.minutes,
        )
        files |= {"plant": self.plant} if self.plant else {}
        return Request(BriefProducer(), files, options)

    def solved(self) -> tuple[dict[str, Any], bytes]:
        """The fields of its result, and its dispatch as Parquet."""
        text, _, dispatch = kept_or_made(self.entry("bid"), self._solve).partition(b"\0")
        return json.loads(text), dispatch

    def entry(self, kind: str, *more: object) -> Path:
        return self.cache / f"{self.date}-{key_of(self.key, *more)}.{kind}"

    def _solve(self) -> bytes:
        from chancegrid.runner.solve import solve

        result = solve(self.request, self.settings)
        if not result.verified:
            raise InputError(f"{self.date}: there is no bid: {result.message}")
        return to_json(result).encode() + b"\0" + read_bytes(whereabouts(result).held["dispatch"])


@dataclass(frozen=True, eq=False)
class PastBid:
    """A bid, and what came after it."""

    bid: Bid
    measured: Floats  # (T,) MW
    settlement: Prices | None  # None if there is a gap in the measurements

    def cached(self) -> BidDay | None:
        data = kept(self._entry)
        return None if data is None else BidDay.model_validate_json(data)

    def scored(self) -> BidDay:
        return BidDay.model_validate_json(kept_or_made(self._entry, self._score))

    @property
    def _entry(self) -> Path:
        paid = self.settlement
        return self.bid.entry(
            "score", self.measured, paid and paid.revenue, paid and paid.backup_cost
        )

    def _score(self) -> bytes:
        result, _ = self.bid.solved()
        settled = (
            self._settle(np.array(result["promise"]), self.settlement) if self.settlement else None
        )
        own = {name: result[name] for name in ("status", "gap", "promise")}
        return BidDay(risk=self.bid.risk, settled=settled, **own).model_dump_json().encode()

    def _settle(self, promise: Floats, prices: Prices) -> Settled:
        from chancegrid.problems.jcc.outcome import deliver
        from chancegrid.problems.jcc.promises import hindsight_promise, riskless_promise

        assert prices.backup_cost is not None
        case = PROBLEM.read(self.bid.request).case
        day = replace(
            case, wind=self.measured[None], revenue=prices.revenue, backup_cost=prices.backup_cost
        )

        def profit(other: Floats | None) -> float:
            """A battery that needs wind to end full enough may allow no such promise."""
            return 0.0 if other is None else float(deliver(day, other).profit[0])

        done = deliver(day, promise)
        myopic = deliver(day, promise, foresight=False) if case.plant else done
        return Settled(
            failed=bool(done.failures.any()),
            failed_without_foresight=bool(myopic.failures.any()),
            missing=done.missing.sum(),
            profit=done.profit[0],
            riskless_profit=profit(riskless_promise(case)),
            hindsight_profit=profit(hindsight_promise(day, self.measured)),
        )
