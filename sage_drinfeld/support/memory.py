"""
How much memory this process may use.

Containers and batch systems such as SLURM set their limits with Linux's *control groups*. The
groups form a tree, which is mounted as a tree of folders. A process is bound by the limit of its
own group, and by that of every group above it. Version 1 of the mechanism has a separate tree for
memory, version 2 has one tree for everything, and a machine may use both.
"""

import os
import resource
from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from pathlib import Path, PurePosixPath

#: For each version: the files that hold a group's limits, and where the tree is usually mounted.
#: Past ``memory.high`` a process is not killed, but slowed almost to a halt.
_LIMIT_FILES = {1: ["memory.limit_in_bytes"], 2: ["memory.max", "memory.high"]}
_USUAL_MOUNTS = {1: "/sys/fs/cgroup/memory", 2: "/sys/fs/cgroup"}


def memory_bytes() -> int:
    """Return the least of the machine's memory and the limits that are set on this process."""
    sizes = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"), *group_limits(Path("/"))]
    # SLURM sets the limit on resident memory where it uses no group, and enforces it by itself.
    kinds = resource.RLIMIT_AS, resource.RLIMIT_DATA, resource.RLIMIT_RSS
    sizes += [resource.getrlimit(kind)[0] for kind in kinds]
    return min(size for size in sizes if size != resource.RLIM_INFINITY)


def spare_bytes() -> int:
    """Return how much more memory this process may take, if no other process takes any."""
    pages = " ".join(_lines(Path("/proc/self/statm"))).split()[:2] or ["0", "0"]
    mapped, resident = (int(count) * os.sysconf("SC_PAGE_SIZE") for count in pages)
    spare = memory_bytes() - resident
    if (limit := resource.getrlimit(resource.RLIMIT_AS)[0]) != resource.RLIM_INFINITY:
        spare = min(spare, limit - mapped)  # this limit counts pages that are not in use, too
    return max(0, spare)


def group_limits(root: Path) -> Iterator[int]:
    """Yield the limits of this process's control groups, in the file system under ``root``."""
    groups = _own_groups(root)
    for version, top, mount in _mounts(root):
        group = groups.get(version, top)
        is_visible = group.is_relative_to(top) and ".." not in group.parts
        below = group.relative_to(top) if is_visible else PurePosixPath()
        for folder, name in product((below, *below.parents), _LIMIT_FILES[version]):
            with suppress(OSError, ValueError):  # a group with no limit has no file, or says "max"
                yield int((root / mount.lstrip("/") / folder / name).read_text())


def _own_groups(root: Path) -> dict[int, PurePosixPath]:
    """Return the group that governs the memory of this process, in each version that is in use."""
    groups = {}
    for line in _lines(root / "proc/self/cgroup"):
        controllers, _, group = line.partition(":")[2].partition(":")
        if group and (not controllers or "memory" in controllers.split(",")):
            groups[1 if controllers else 2] = PurePosixPath(group)
    return groups


def _mounts(root: Path) -> set[tuple[int, PurePosixPath, str]]:
    """Return the version, top group and folder of each tree. A container sees only a subtree."""
    mounts = {(version, PurePosixPath("/"), mount) for version, mount in _USUAL_MOUNTS.items()}
    for line in _lines(root / "proc/self/mountinfo"):
        place, _, system = line.partition(" - ")
        with suppress(ValueError):
            (top, mount), (kind, _, options) = place.split()[3:5], system.split()
            if kind == "cgroup2" or (kind == "cgroup" and "memory" in options.split(",")):
                mounts.add((2 if kind == "cgroup2" else 1, PurePosixPath(top), mount))
    return mounts


def _lines(path: Path) -> list[str]:
    try:
        return path.read_text(errors="surrogateescape").splitlines()
    except OSError:  # this is not Linux
        return []
