"""The package, installed in an empty environment outside the checkout."""

import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from tests.workflow.folder import ENVIRONMENT, REPOSITORY, Folder, assert_same_answers
from tests.workflow.test_environments import locked

CHANCEGRID = Path(sys.executable).with_name("chancegrid")


def call(*command, cwd, status=0):
    done = subprocess.run(command, cwd=cwd, env=ENVIRONMENT, capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    out = tmp_path_factory.mktemp("wheel")
    call(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", out, cwd=REPOSITORY)
    return next(out.glob("*.whl"))


def test_the_wheel_holds_the_workflow_and_the_librarys_data(wheel):
    expected = set()
    for part in ("config", "envs", "profiles", "workflow"):
        for path in (REPOSITORY / part).rglob("*"):
            if path.is_file() and "__pycache__" not in path.parts:
                name = f"chancegrid/bundle/{path.relative_to(REPOSITORY)}"
                expected.add(name.replace("chancegrid/bundle/workflow/lib/", ""))
    assert {n for n in zipfile.ZipFile(wheel).namelist() if ".dist-info" not in n} == expected


def test_init_gives_the_default_study_and_overwrites_nothing(tmp_path):
    call(CHANCEGRID, "init", "my study", cwd=tmp_path)
    study = tmp_path / "my study"
    assert "solve_uc" in call(CHANCEGRID, "run", "--cores", "2", "--dry-run", cwd=study)
    assert (study / "profiles/slurm/profile.yaml").exists()

    (study / "config/config.yaml").write_text("seed: 1\n")
    assert "exists already" in call(CHANCEGRID, "init", study, cwd=tmp_path, status=2)
    assert (study / "config/config.yaml").read_text() == "seed: 1\n"


def test_run_outside_a_study_folder_says_what_to_do(tmp_path):
    assert "chancegrid init" in call(CHANCEGRID, "run", cwd=tmp_path, status=2)


@pytest.mark.integration
def test_from_a_wheel_and_from_a_git_url(wheel, finished, tmp_path):
    source = tmp_path / "source"
    for part in ("config", "envs", "profiles", "workflow"):
        shutil.copytree(REPOSITORY / part, source / part)
    for part in ("pyproject.toml", "hatch_build.py", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(REPOSITORY / part, source)
    author = ("-c", "user.name=test", "-c", "user.email=test@example.org")
    for arguments in (["init"], ["add", "."], [*author, "commit", "-m", "Copy"]):
        call("git", *arguments, cwd=source)

    environment = tmp_path / "environment"
    (tmp_path / "lock.txt").write_text("\n".join(locked()))
    call(sys.executable, "-m", "venv", "--without-pip", environment, cwd=tmp_path)
    pip = (sys.executable, "-m", "pip", "--python", environment)
    command = environment / "bin/chancegrid"
    for target, example in ((wheel, "own-history"), (f"git+{source.as_uri()}", "own-scenarios")):
        call(*pip, "install", "--no-compile", "-c", "lock.txt", target, cwd=tmp_path)
        call(command, "init", example, cwd=tmp_path)
        study = Folder(tmp_path / example)
        shutil.copy(study / f"config/examples/{example}.yaml", study / "config/config.yaml")
        call(command, "run", "--cores", "2", cwd=study.root)
        assert (study / f"results/{example}/report.html").exists()
        assert_same_answers(study, finished)
        call(*pip, "uninstall", "--yes", "chancegrid", cwd=tmp_path)
