"""One solve of either problem, from the first checksum to the stored result."""

import json
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from chancegrid.domain.errors import InputError, VerificationError
from chancegrid.files import atomic, sha256
from chancegrid.jobs import checkpoint
from chancegrid.jobs.audit import seal
from chancegrid.jobs.destination import check_result_destination
from chancegrid.jobs.provenance import sources, versions
from chancegrid.options.base import Record
from chancegrid.options.solver import SolverSettings
from chancegrid.options.tables import TableOptions
from chancegrid.results.dispatch import dispatch_path, write_dispatch
from chancegrid.results.solution import Result, Source
from chancegrid.results.store import to_json
from chancegrid.solver.search import Progress, Search, Solution

Stored = TypeVar("Stored", bound=Result)
OnProgress = Callable[[Progress], None]


class Runner:
    """Call `search`, then `store`. Until then each best plan is kept in a checkpoint.

    `parameters` are the resolved ones, and `inputs` names the files by role.
    """

    def __init__(
        self,
        out: Path,
        parameters: Record,
        settings: SolverSettings,
        *,
        inputs: Mapping[str, Path | None],
        reading: TableOptions,
        warnings: Iterable[str] = (),
    ) -> None:
        check_result_destination(out, inputs.values())
        self._out, self._parameters, self._settings = out, parameters, settings
        self._inputs, self._reading = sources(inputs, out), reading
        self._warnings = list(warnings)
        # Any method may go on from a plan of the same problem.
        problem = parameters.model_dump(mode="json", exclude={"method"})
        checksums = {role: source.sha256 for role, source in self._inputs.items()}
        self._key = json.dumps([problem, checksums, reading.model_dump(mode="json")])

    def search(
        self,
        method: Callable[[Search[Solution]], None],
        verify: Callable[[Solution], float],
        plan_type: type[Solution],
        *,
        maximise: bool,
        on_progress: OnProgress | None = None,
    ) -> Search[Solution]:
        """Run `method`, from an interrupted solve's plan if there is one.

        `plan_type` is a dataclass of numpy arrays.
        """
        search = Search(
            verify,
            maximise=maximise,
            gap=self._settings.gap,
            time_limit=self._settings.time_limit,
            threads=self._settings.threads,
            on_plan=self._keep,
            on_progress=on_progress,
        )
        kept = checkpoint.load(plan_type, self._key, self._out)
        if kept is not None:
            with suppress(VerificationError):
                objective = search.offer(kept)
                self._warnings.append(
                    f"resumed an interrupted solve at its plan of {objective:,.2f}"
                )
        method(search)
        return search

    def store(
        self, kind: type[Stored], search: Search[Any], columns: Mapping[str, Any], **fields: Any
    ) -> Stored:
        """Write the result and its dispatch `columns`.

        `fields` are the problem's own, and replace any that come from the search.
        """
        beside = dispatch_path(self._out)
        # Neither file replaces an earlier one until both are written.
        with atomic(self._out) as text, atomic(beside) as table:
            write_dispatch(columns, table)
            origin = str(beside.parent.resolve() / beside.name)
            dispatch = Source(path=beside.name, sha256=sha256(table), origin=origin)
            result = kind(**{**self._fields(search), "dispatch": dispatch, **fields})
            result = result.model_copy(update={"seal": seal(result)})
            text.write_bytes(to_json(result).encode())
        checkpoint.discard(self._out)
        return result

    def _keep(self, plan: object) -> None:
        try:
            checkpoint.save(plan, self._key, self._out)
        except InputError as error:  # the plan is still in memory, so the solve goes on
            self._warnings.append(str(error))

    def _fields(self, search: Search[Any]) -> dict[str, Any]:
        status, message = search.status, search.infeasible
        if search.plan is None and message is None:
            cause = "within the time limit" if status == "time_limit" else "by this method"
            message = f"no plan was found {cause}"
        return {
            "status": status,
            "objective": search.objective,
            "bound": search.bound,
            "gap": search.gap,
            "seconds": round(search.seconds, 3),
            "verified": search.plan is not None,
            "message": message,
            "warnings": tuple(dict.fromkeys(self._warnings)),
            "parameters": self._parameters,
            "solver": self._settings,
            "inputs": self._inputs,
            "reading": self._reading,
            "versions": versions(),
        }
