"""Work that would outgrow the memory raises, and the interpreter lives on."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = """
import bondlp, resource
graph = bondlp.Graph([(v, v + step) for v in range(100_000) for step in (1, 2)])
model = bondlp.model(graph)
model.to_scipy()
held = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (held + ({megabytes} << 20),) * 2)
try:
    {call}
except bondlp.LimitError as error:
    print(error)
print(bondlp.count([(0, 1), (1, 2)]))
"""


@pytest.mark.parametrize(
    ("call", "megabytes"),
    [
        ("bondlp.model(graph, parts=30)", 200),
        ("bondlp.model(graph, construction='flow')", 200),
        ("bondlp.solve(graph)", 40),
        ("model.to_scipy()", 40),
        ("model.certify()", 100),
    ],
)
def test_a_size_that_is_foreseen_is_refused(call: str, megabytes: int) -> None:
    script = SCRIPT.format(call=call, megabytes=megabytes)
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    assert "MB of memory" in done.stdout and done.stdout.endswith("\n2\n")


# Shows the process a file of ours in place of its control group's limit.
REDIRECT = r"""
#define _GNU_SOURCE
#include <fcntl.h>
#include <string.h>
int open64(const char *path, int flags, ...) {
    return openat(AT_FDCWD, strcmp(path, "/sys/fs/cgroup/memory.max") ? path : "limit", flags, 0666);
}
"""
GROWING = """
import bondlp, pathlib, re
edges = [(v, v + step) for v in range(400) for step in (1, 12) if step > 1 or v % 12 < 11]
held = int(re.search(r"RssAnon:\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1])
pathlib.Path("limit").write_text(str((held << 10) + (15 << 20)))
bondlp.count(edges, budget=10**9)
"""


def test_work_that_grows_towards_the_limit_is_stopped(tmp_path: Path) -> None:
    compiler = ["cc", "-shared", "-fPIC", "-o", "redirect.so", "-x", "c", "-"]
    subprocess.run(compiler, input=REDIRECT, text=True, cwd=tmp_path, check=True)
    env = os.environ | {"LD_PRELOAD": str(tmp_path / "redirect.so")}
    job = [sys.executable, "-c", GROWING]
    done = subprocess.run(
        job, cwd=tmp_path, env=env, capture_output=True, text=True, timeout=120, check=False
    )
    assert "LimitError: the work is about to outgrow the memory" in done.stderr
