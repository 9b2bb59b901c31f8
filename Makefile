PYTHON ?= python3
BIN := .venv/bin
RUN := $(BIN)/chancegrid run $(if $(CORES),--cores=$(CORES))
LOCK_FLAGS := --universal --python-version 3.11 --generate-hashes --no-header --no-annotate

.PHONY: run paper install test lint test-integration bench lock envs reference

# The default study. ARGS goes to Snakemake, as in `make run ARGS=--dry-run`, and
# ARGS=--full-output shows all that it prints.
run: install
	$(RUN) $(ARGS)

# Every table and figure of the talk. WECC=FOLDER takes WECC240++ from there, not from GitHub.
paper: install
	$(RUN) $(ARGS) --configfile config/paper.yaml $(if $(WECC),--config "wecc240_folder=$(WECC)")

install: .venv/installed

test: lint
	$(BIN)/pytest --numprocesses auto --dist worksteal $(ARGS)

lint: install
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint
	$(BIN)/mypy
	$(BIN)/lint-imports

# The tests that need a package index, conda (.ci/conda gets one) or Slurm (.ci/slurm starts one).
test-integration: install
	$(BIN)/pytest --numprocesses auto --dist worksteal -m integration $(ARGS)

bench: .venv-bench/installed
	.venv-bench/bin/python -m bench $(ARGS) $(if $(WECC),--wecc "$(WECC)")

# Both need uv and micromamba on the PATH.
lock:
	uv pip compile pyproject.toml --all-extras $(LOCK_FLAGS) -o requirements.lock
	uv pip compile pyproject.toml requirements-bench.in -c requirements.lock $(LOCK_FLAGS) -o requirements-bench.lock
	$(MAKE) envs

# The conda environments, from requirements.lock and from what the jobs import.
envs: install
	$(BIN)/python envs/lock.py

reference: install
	$(BIN)/python docs/generate.py

.venv/installed: requirements.lock
.venv-bench/installed: requirements-bench.lock
.venv/installed .venv-bench/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet --disable-pip-version-check --require-hashes --no-deps -r $(filter %.lock,$^)
	$(@D)/bin/python -m pip install --quiet --disable-pip-version-check --no-deps --no-build-isolation --editable .
	touch $@
