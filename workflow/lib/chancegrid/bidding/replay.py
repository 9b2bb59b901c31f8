"""The bids of a run of days, in order, each with the feedback that was known when it was made."""

import datetime
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field, replace
from pathlib import Path

from chancegrid.bidding.books import Books
from chancegrid.bidding.day import Bid, PastBid
from chancegrid.bidding.feedback import LAG, Feedback
from chancegrid.bidding.options import DailySettings
from chancegrid.bidding.records import BidDay
from chancegrid.bidding.workers import workers
from chancegrid.domain.errors import InputError
from chancegrid.options.solver import SolverSettings
from chancegrid.results.numbers import count, percent
from chancegrid.scenarios.outlook import day_ahead
from chancegrid.scenarios.samplers import check

OnDay = Callable[[int, int], None]  # days done, and days in all


@dataclass
class Replay:
    books: Books
    settings: DailySettings
    cache: Path
    days: dict[datetime.date, BidDay] = field(default_factory=dict)
    solved: int = 0  # days that were not in the cache
    notes: list[str] = field(default_factory=list)

    def bid(self, date: datetime.date) -> Bid:
        """A day's bid before feedback. Raises InputError if the files do not allow one."""
        books, outlook = self.books, day_ahead(self.books.history, date)
        check(outlook, books.options.sampler)
        settings = SolverSettings(gap=self.settings.gap, time_limit=self.settings.time_limit)
        prices = books.prices_on(date)
        self._note(*prices.warnings)
        return Bid(date, outlook, prices, books.plant, books.options, settings, self.cache)

    def possible(
        self, dates: list[datetime.date]
    ) -> tuple[list[datetime.date], dict[datetime.date, str]]:
        """The days that can be bid for, and why each of the others cannot."""
        faults = {}
        for date in dates:
            try:
                self.bid(date)
            except InputError as error:
                faults[date] = str(error)
        return [date for date in dates if date not in faults], faults

    def run(self, dates: list[datetime.date], on_day: OnDay | None) -> Feedback:
        """Bid and score these days. The feedback that is returned knows them all."""
        feedback = Feedback(self.books.options.epsilon)
        open_bids: deque[tuple[datetime.date, Future[BidDay]]] = deque()

        def close(until: datetime.date) -> Feedback:
            known = feedback
            while open_bids and open_bids[0][0] <= until:
                date, future = open_bids.popleft()
                day = self.days[date] = future.result()
                known = known.after(day.settled.failed) if day.settled else known
                if on_day:
                    on_day(len(self.days), len(dates))
            return known

        with workers(min(self.settings.threads, LAG)) as submit:
            for date in dates:
                feedback = close(date - datetime.timedelta(LAG))
                past = self._past(replace(self.bid(date), risk=feedback.risk))
                future: Future[BidDay] = Future()
                if day := past.cached():
                    future.set_result(day)
                else:
                    future = submit(past.scored)
                    self.solved += 1
                open_bids.append((date, future))
            feedback = close(datetime.date.max)
        if gaps := [date for date, day in self.days.items() if not day.settled]:
            self._note(
                f"{self.books.history.path}: {count(len(gaps), 'day')} with gaps in the "
                f"measurements could not be scored, the first on {gaps[0]}"
            )
        if short := [day.gap or 0 for day in self.days.values() if day.status != "optimal"]:
            self._note(
                f"{count(len(short), 'day')} stopped short of the gap asked for, with verified "
                f"plans; the widest gap is {percent(max(short))}"
            )
        return feedback

    def note_skipped(self, faults: dict[datetime.date, str]) -> None:
        if faults:
            first = min(faults)
            self._note(
                f"{count(len(faults), 'day')} had no bid and could not be scored, the first on "
                f"{first}: {faults[first]}"
            )

    def _past(self, bid: Bid) -> PastBid:
        measured = self.books.history.wind[bid.outlook.target]
        if not self.books.is_measured(bid.date):
            return PastBid(bid, measured, None)
        prices = self.books.prices_on(bid.date, settled=True)
        self._note(*prices.warnings)
        return PastBid(bid, measured, prices)

    def _note(self, *notes: str) -> None:
        self.notes += [note for note in notes if note not in self.notes]
