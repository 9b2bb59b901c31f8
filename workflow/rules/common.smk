import re
import sys
from importlib import metadata
from pathlib import Path

# The library beside these rules comes before any installed copy.
sys.path.insert(0, str(Path(str(workflow.current_basedir)).parent / "lib"))

from chancegrid.config.fields import RTS_FARMS
from chancegrid.config.read import DEFAULT_FILE
from chancegrid.config.read import read_config
from chancegrid.config.read import resolved_text
from chancegrid.domain.errors import InputError
from chancegrid.inputs.cases.read import case_files
from chancegrid.pipeline import paths
from chancegrid.pipeline import requests
from chancegrid.pipeline.locks import clear_stale_locks
from chancegrid.pipeline.names import KEY_PATTERN
from chancegrid.pipeline.index import JobIndex
from chancegrid.pipeline.index import as_param
from chancegrid.pipeline.index import study_files
from chancegrid.pipeline.sources import module_file
from chancegrid.pipeline.sources import source_hash
from chancegrid.problems.registry import PROBLEMS
from chancegrid.problems.registry import module_of
from chancegrid.problems.registry import problems
from chancegrid.report import parts


def configured():
    """There is no `configfile:` directive, as it would merge the default studies into a user's."""
    if workflow.modifier.is_main_snakefile():
        given = workflow.config_settings
        files = [Path(file) for file in given.configfiles] or [DEFAULT_FILE]
        return read_config(files, given.config)
    return read_config([] if config else [DEFAULT_FILE], config)


try:
    CONFIG = configured()
    JOBS = JobIndex(CONFIG)
except InputError as error:
    print(f"error: {error}", file=sys.stderr)
    sys.exit(error.exit_status)

if workflow.is_main_process:
    clear_stale_locks()

PAGE = str(JOBS.report_folder / "report.html")
REPORT_LOGS = Path("results/logs/aggregate", CONFIG.report_folder or "")

# The steps of a problem whose code a rule does not depend on.
NOT_IN_A_SOLVE = ("evaluate", "summarise", "summarise_trial")
NOT_IN_A_TRIAL = ("methods", "conclude", "summarise", "summarise_trial")


wildcard_constraints:
    case=f"{KEY_PATTERN}/{KEY_PATTERN}",
    draw=KEY_PATTERN,
    fit=KEY_PATTERN,


def code(*scripts, problem=None, modules=(), unused=()):
    """A param that changes with a rule's scripts, and with the library code behind them.

    The problem and the `modules` are those that the scripts load by name.
    """
    workflow.source_path("../scripts/_job.py")  # cached beside them, so remote scripts find it
    files = [workflow.source_path(f"../scripts/{script}") for script in scripts]
    modules = [*modules, *([module_of(problem)] if problem else [])]
    return source_hash([*map(Path, files), *map(module_file, modules)], unused)


def report_code(script, part, studies):
    names = sorted({study.problem for study in studies})
    modules = [module_of(name) for name in names if name in PROBLEMS]
    modules += [parts.module_of(name, part) for name in names]
    return code(script, modules=modules, unused=NOT_IN_A_SOLVE + NOT_IN_A_TRIAL)


def solver_version():
    """The highspy that jobs must use: with conda the environment's, and otherwise this one's."""
    if "conda" in map(str, workflow.deployment_settings.deployment_method):
        pins = Path(workflow.source_path("../../envs/solve.yaml")).read_text()
        return re.search(r"highspy=+([\d.]+)", pins)[1]
    return metadata.version("highspy")


def of_problem(pattern, problem):
    """One of the patterns in `paths`, with the wildcard `case` left in."""
    return pattern.format(problem=problem.name, case="{case}", format=CONFIG.model_format)


def case(wildcards):
    return JOBS.cases[wildcards.case]


def draw(wildcards):
    return JOBS.draws[wildcards.draw]


def as_input(file):
    """The user's own files stay where they are when a module's `prefix` moves the rest."""
    return local(str(file)) if isinstance(file, Path) else file


def as_inputs(files):
    """Files by role. A folder's mtime misses edits to its files, so those are inputs too."""
    inputs = {role: as_input(file) for role, file in files.items()}
    folders = [file for file in files.values() if isinstance(file, Path) and file.is_dir()]
    inputs["contents"] = [as_input(file) for path in folders for file in case_files(path)]
    return inputs


def summaries(study, kind):
    """Each of a study's tables, or of its figures, with its files."""
    folder = JOBS.report_folder / kind / study.key
    outputs = parts.outputs(study, kind)
    return [(output, [str(path) for path in output.paths(folder)]) for output in outputs]


def all_files(kind):
    return [file for study in JOBS.studies for _, files in summaries(study, kind) for file in files]


def captioned(study, kind):
    """A rule's outputs. The first format of each goes into `snakemake --report`."""
    files = []
    for output, (first, *others) in summaries(study, kind):
        shown = report(
            first,
            caption=f"../report/{output.caption}.rst",
            category=study.key,
            subcategory=kind,
            labels={"name": output.stem},
        )
        files += [shown, *others]
    return files


def request(estimate):
    """A resource, from a function of the case and the attempt."""
    return lambda wildcards, attempt: estimate(case(wildcards), attempt)
