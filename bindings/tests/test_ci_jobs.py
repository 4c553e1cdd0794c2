"""Runs the commands of the jobs in examples/ci on a clone of a team's repository.

Stand-ins take the place of the installers. scripts/test-install.sh runs the real `cargo install --git`.
"""

import os
from collections.abc import Callable
from pathlib import Path
from xml.etree import ElementTree

import pytest
import yaml
from support import PROGRAM, ROOT, run

# Its variables, its commands, and the files that it keeps.
Job = tuple[dict[str, str], list[str], list[str]]

CARGO = f"""
[ "$*" = "install --locked --root .pcm-rtl --git our-mirror --rev 1234abc pcm-rtl" ] || exit
mkdir -p .pcm-rtl/bin && ln -s '{PROGRAM}' .pcm-rtl/bin/pcm-rtl && echo >>../installs
"""
# What Jenkins's junit-10.xsd allows.
ATTRIBUTES = {
    "testsuites": {"name", "time", "tests", "failures", "errors"},
    "testsuite": {"name", "time", "tests", "failures", "errors", "skipped"},
    "testcase": {"name", "time", "classname"},
    "failure": {"message"},
    "system-out": set(),
}


def github() -> Job:
    workflow = yaml.safe_load((ROOT / "examples/ci/github.yml").read_text())
    steps = workflow["jobs"]["core"]["steps"]
    commands = [step["run"] for step in steps if "run" in step]
    return workflow["env"], commands, steps[-1]["with"]["path"].split()


def gitlab() -> Job:
    shared, check, cosim = yaml.safe_load((ROOT / "examples/ci/gitlab.yml").read_text()).values()
    artifacts = [*cosim["artifacts"]["paths"], cosim["artifacts"]["reports"]["junit"]]
    return shared["variables"], shared["before_script"] + check["script"] + cosim["script"], artifacts


def junit_failures() -> int:
    report = ElementTree.parse("clone/cosim.xml").getroot()
    for element in report.iter():
        assert set(element.attrib) == ATTRIBUTES[element.tag]
    assert float(report.get("time")) > 0
    return int(report.get("failures"))


@pytest.mark.parametrize("job", [github, gitlab])
def test_a_job_passes_a_fresh_core_and_fails_a_stale_or_a_broken_one(job: Callable[[], Job]) -> None:
    variables, commands, artifacts = job()
    Path("bin").mkdir()
    for name, text in {"sudo": '"$@"', "apt-get": ":", "rustup": ":", "cargo": CARGO}.items():
        Path("bin", name).write_text(f"#!/bin/sh\n{text}\n")
        Path("bin", name).chmod(0o755)
    variables |= {"PCM_RTL_GIT": "our-mirror", "PCM_RTL_REV": "1234abc"}
    variables["PATH"] = f"{Path('bin').absolute()}:{os.environ['PATH']}"

    run(PROGRAM, "gen", "--arch=is", "--n=16", "--out=team/ip/pcm")
    git = ["git", "-c", "user.name=team", "-c", "user.email=team@example.org", "-C", "team"]
    for command in (["init"], ["add", "."], ["commit", "-m", "Add the core"]):
        run(*git, *command)
    run("git", "clone", "-c", "core.autocrlf=true", "team", "clone")
    # The tests' own cache has most of the models already.
    Path("clone", variables["PCM_RTL_CACHE"]).parent.mkdir()
    Path("clone", variables["PCM_RTL_CACHE"]).symlink_to(os.environ["PCM_RTL_CACHE"])

    def statuses() -> list[int]:
        environment = {**os.environ, **variables}
        return [run("bash", "-ec", line, cwd="clone", env=environment, check=False).returncode for line in commands]

    def edit(path: str, old: str, new: str) -> None:
        file = Path("clone/ip/pcm", path)
        file.write_text(file.read_text().replace(old, new))

    assert (statuses(), junit_failures()) == ([0, 0, 0, 0], 0)
    edit("pcm.toml", "llr_scale = 2.0", "llr_scale = 1.5")
    assert (statuses(), junit_failures()) == ([0, 0, 1, 0], 0)
    edit("rtl/pcm_payload_output.v", "<= payload;", "<= ~payload;")
    assert (statuses(), junit_failures()) == ([0, 0, 1, 1], 1)
    assert all(list(Path("clone").glob(pattern)) for pattern in artifacts)
    assert Path("installs").read_text() == "\n"
