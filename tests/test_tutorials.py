"""The README's examples, and the tutorials, run as they are pasted."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).parents[1]
BLOCK = re.compile(r'^```(sh|python|yaml title="(.+?)")\n(.*?)^```', re.DOTALL | re.MULTILINE)


def follow(page, folder):
    """Run the page's blocks in one shell, and return what they print."""
    steps = []
    for kind, title, text in BLOCK.findall((REPOSITORY / page).read_text(encoding="utf-8")):
        command = f"cat > {title}" if title else "python"
        steps.append(text if kind == "sh" else f"{command} <<'END'\n{text}END\n")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        ["bash", "-ec", "".join(steps)],
        cwd=folder,
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_readme(tmp_path):
    (tmp_path / "config").symlink_to(REPOSITORY / "config")
    assert "agrees with its inputs" in follow("README.md", tmp_path)
    assert (tmp_path / "results/bid.csv").read_text().count("2024-05-14") == 24


def test_the_grid_tutorial(tmp_path):
    printed = follow("docs/tutorials/grid.md", tmp_path)
    priced, limited = map(float, re.findall(r"Shortfall +in ([\d.]+)%", printed)[:2])
    assert limited < priced


@pytest.mark.integration
def test_the_talk_tutorial(tmp_path):
    assert "broken" in follow("docs/tutorials/talk.md", tmp_path)


@pytest.mark.integration
def test_the_bidding_tutorial(tmp_path):
    assert "agrees with its inputs" in follow("docs/tutorials/bidding.md", tmp_path)
    assert (tmp_path / "study/bid.csv").read_text().count("2020-11-08") == 24
