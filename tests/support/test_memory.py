"""The limits of control groups, read from mock files."""

import sys

import pytest
from helpers import run_python

from sage_drinfeld.support import memory

pytestmark = pytest.mark.whole

UNLIMITED = 9223372036854771712  # what version 1 writes for no limit
V1, V2 = "sys/fs/cgroup/memory", "sys/fs/cgroup"
CASES = {
    "SLURM, version 2": (
        "0::/slurm/job_7/step_0/task_0",
        "30 24 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw",
        {
            f"{V2}/slurm/memory.max": 9000,
            f"{V2}/slurm/job_7/memory.max": 4000,
            f"{V2}/slurm/job_7/step_0/memory.max": "max",
            f"{V2}/slurm/job_8/memory.max": 1,
        },
        4000,
    ),
    "SLURM, version 1": (
        "5:cpu,cpuacct:/other\n4:memory:/slurm/uid_1/job_7/step_0\n0::/",
        "35 30 0:31 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory",
        {
            f"{V1}/memory.limit_in_bytes": UNLIMITED,
            f"{V1}/other/memory.limit_in_bytes": 1,
            f"{V1}/slurm/uid_1/job_7/memory.limit_in_bytes": 4000,
            f"{V1}/slurm/uid_1/job_7/step_0/memory.limit_in_bytes": 3000,
        },
        3000,
    ),
    "a job inside a container that sees a subtree": (
        "4:memory:/docker/abc/job",
        "35 30 0:31 /docker/abc /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory",
        {f"{V1}/memory.limit_in_bytes": 8000, f"{V1}/job/memory.limit_in_bytes": 2000},
        2000,
    ),
    "mounted elsewhere, with a second controller": (
        "2:cpuset,memory:/job:7",
        "35 30 0:31 / /cgroup rw - cgroup none rw,cpuset,memory\n"
        "36 30 0:32 / /cpu rw - cgroup none cpu",
        {"cgroup/job:7/memory.limit_in_bytes": 500, "cpu/job:7/memory.limit_in_bytes": 1},
        500,
    ),
    "a limit that only slows": (
        "0::/job",
        None,
        {f"{V2}/memory.high": 600, f"{V2}/job/memory.high": "max", f"{V2}/job/memory.max": 700},
        600,
    ),
    "a container's own root": ("0::/", None, {f"{V2}/memory.max": 700}, 700),
    "a group outside the container's view": (
        "0::/../job",
        None,
        {f"{V2}/memory.max": 700, "sys/fs/job/memory.max": 1},
        700,
    ),
    "no list of mounts": ("0::/a/b", None, {f"{V2}/a/b/memory.max": 600}, 600),
    "no list of groups": (None, None, {f"{V1}/memory.limit_in_bytes": 800}, 800),
    "unreadable files": ("nonsense", "nonsense", {f"{V2}/memory.max": ""}, None),
    "not Linux": (None, None, {}, None),
}


@pytest.mark.parametrize("case", CASES)
def test_the_least_limit_above_the_process(case, tmp_path):
    groups, mounts, limits, expected = CASES[case]
    for name, text in {"proc/self/cgroup": groups, "proc/self/mountinfo": mounts, **limits}.items():
        if text is not None:
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")
    assert min(memory.group_limits(tmp_path), default=None) == expected


def test_a_groups_limit_counts(monkeypatch):
    assert memory.memory_bytes() > 4000
    monkeypatch.setattr(memory, "group_limits", lambda root: [9000, 4000])
    assert memory.memory_bytes() == 4000


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_what_is_spare_under_a_limit_on_addresses():
    output = run_python("""
import mmap, resource, psutil
from sage_drinfeld.support.memory import spare_bytes
unused = mmap.mmap(-1, 2**30)
cap = psutil.Process().memory_info().vms + 2**28
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
print(round(spare_bytes() / 2**24))
""")
    assert output == "16"


@pytest.mark.parametrize("kind", ["RLIMIT_RSS", "RLIMIT_DATA"])
def test_the_limits_of_the_process_count(kind):
    output = run_python(f"""
import resource
from sage_drinfeld.support.memory import memory_bytes
resource.setrlimit(resource.{kind}, (2**29, 2**29))
print(memory_bytes())
""")
    assert output == str(2**29)
