import sys
from pathlib import Path

# The library beside these rules comes before any installed copy.
sys.path.insert(0, str(Path(str(workflow.current_basedir)).parent / "lib"))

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
from chancegrid.pipeline.sources import source_hash
from chancegrid.report.study import figure_outputs
from chancegrid.report.study import table_outputs


def configured():
    """There is no `configfile:` directive, as it would merge the default studies into a user's."""
    if workflow.modifier.is_main_snakefile():
        given = workflow.config_settings
        files = [Path(file) for file in given.configfiles] or [DEFAULT_FILE]
        return read_config(files, given.config)
    return read_config([] if config else [DEFAULT_FILE], config)


try:
    CONFIG = configured()
    PLAN = JobIndex(CONFIG)
except InputError as error:
    print(f"error: {error}", file=sys.stderr)
    sys.exit(error.exit_status)

if workflow.is_main_process:
    clear_stale_locks()

PAGE = str(PLAN.report_folder / "report.html")
REPORT_LOGS = Path("results/logs/aggregate", CONFIG.report_folder or "")


wildcard_constraints:
    case=f"{KEY_PATTERN}/{KEY_PATTERN}",
    draw=KEY_PATTERN,
    fit=KEY_PATTERN,


def code(*scripts):
    """A param that changes with a rule's scripts, and with the library code behind them."""
    workflow.source_path("../scripts/_job.py")  # cached beside them, so remote scripts find it
    files = [workflow.source_path(f"../scripts/{script}") for script in scripts]
    return source_hash([Path(file) for file in files])


def of_problem(pattern, problem):
    """One of the patterns in `paths`, with the wildcard `case` left in."""
    return pattern.format(problem=problem, case="{case}", format=CONFIG.model_format)


def case(wildcards):
    return PLAN.cases[wildcards.case]


def draw(wildcards):
    return PLAN.draws[wildcards.draw]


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
    folder = PLAN.report_folder / kind / study.key
    outputs = table_outputs(study) if kind == "tables" else figure_outputs(study)
    return [(output, [str(path) for path in output.paths(folder)]) for output in outputs]


def all_files(kind):
    return [file for study in PLAN.studies for _, files in summaries(study, kind) for file in files]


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
