"""The sample stage's jobs: one fit per study and series, and one draw per sampler and size."""

import datetime
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from chancegrid.config.fields import RTS
from chancegrid.config.sampling import Sampling
from chancegrid.pipeline import paths
from chancegrid.pipeline.names import study_key
from chancegrid.scenarios.records import Sampler, Series


@dataclass(frozen=True)
class Draw:
    """One file of scenarios."""

    study: str  # its name
    sampling: Sampling
    sampler: Sampler
    seed: int
    hours: int
    date: datetime.date | None
    scenarios: int = 0
    evaluation: bool = False  # from the stream that no solve sees

    @property
    def key(self) -> str:
        size = f"{'fresh' if self.evaluation else 'n'}{self.scenarios}"
        return f"{study_key(self.study)}_{self.sampler}_{size}"

    @property
    def file(self) -> str:
        return paths.SCENARIOS.format(draw=self.key)

    @property
    def series(self) -> Series:
        return "forecast_error" if self.sampler == "forecast" else "wind"

    @property
    def fit_key(self) -> str:
        return f"{study_key(self.study)}_{self.series}"

    @property
    def fit_file(self) -> str:
        return paths.FIT.format(fit=self.fit_key)

    @property
    def history(self) -> str | Path:
        given = self.sampling.history
        return paths.RTS_HISTORY if given == RTS else paths.own(given)

    def fit_params(self) -> dict[str, Any]:
        return {"series": self.series, "order": self.sampling.order, "reading": self._reading()}

    def inputs(self) -> dict[str, str | Path]:
        if self.sampler != "forecast":
            return {"fit": self.fit_file}
        if self.sampling.history == RTS:  # its history lacks the repeated days; the folder has all
            return {"fit": self.fit_file, "rts": paths.RTS_FOLDER}
        return {"fit": self.fit_file, "history": self.history}

    def params(self) -> dict[str, Any]:
        """What the scenarios depend on, and nothing else."""
        stream = {
            "scenarios": self.scenarios,
            "seed": self.seed,
            "name": f"{self.study}/{self.sampler}",
            "evaluation": self.evaluation,
        }
        shape: dict[str, Any] = {"sampler": self.sampler, "hours": self.hours}
        if self.sampler == "forecast":
            shape |= {"date": str(self.date), "capacity": self.sampling.capacity}
            shape |= {"reading": self._reading()}
        else:
            shape |= {"mean": self.sampling.mean, "std": self.sampling.std}
        return {"stream": stream, "shape": shape}

    def _reading(self) -> dict[str, Any]:
        return self.sampling.reading.model_dump(exclude_defaults=True)
