"""Where the compiled kernels are kept.

numba reads a cache only from a folder that it can write to. So where the filled one is read-only, as in a container
run by another user, it is copied to one that is not.
"""

import hashlib
import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_PACKAGE = Path(__file__).parent


def cache_directory() -> Path:
    """Named after every kernel's source, since numba does not notice a change in a callee's file."""
    content = b"".join(path.read_bytes() for path in kernel_sources()) + os.environb.get(b"NUMBA_BOUNDSCHECK", b"")
    name = "kernels-" + hashlib.sha256(content).hexdigest()[:16]
    read_only: list[Path] = []
    for folder in (place / name for place in _places()):
        if _is_writable(folder):
            for filled in read_only:
                _copy_missing(filled, folder)
            return folder
        read_only.append(folder)
    raise OSError("The solver needs one folder that it can write to. Set TMPDIR or XDG_CACHE_HOME.")


def kernel_sources() -> list[Path]:
    """The files that hold kernels, and those that they import from, whose constants and types are compiled in."""
    with_kernels = [path for path in _PACKAGE.rglob("*.py") if re.search(rb"(?m)^@\w*kernel", path.read_bytes())]
    modules = {
        each
        for path in with_kernels
        for each in re.findall(r"(?m)^from (worker\S+|schemas\S+) import", path.read_text("utf-8"))
    }
    imported = (_PACKAGE.parents[2] / f"{module.replace('.', '/')}.py" for module in modules)
    return sorted({*with_kernels, *(path for path in imported if path.exists())})


def _places() -> Iterator[Path]:
    yield _PACKAGE / "__pycache__"
    if cache_home := os.environ.get("XDG_CACHE_HOME"):
        yield Path(cache_home) / "dlbp"
    with suppress(RuntimeError):  # a user id with no entry and no HOME
        yield Path.home() / ".cache" / "dlbp"
    with suppress(OSError):
        own = Path(tempfile.gettempdir()) / f"dlbp-{os.getuid()}"
        own.mkdir(mode=0o700, exist_ok=True)
        # The cache holds code, so a folder that someone else made under this name must not be used.
        is_private = own.lstat().st_uid == os.getuid() and not own.lstat().st_mode & 0o077
        yield own if is_private else Path(tempfile.mkdtemp(prefix="dlbp-"))


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for each in (folder, *folder.iterdir()):
            tempfile.TemporaryFile(dir=each).close()
    except OSError:
        return False
    return True


def _copy_missing(source: Path, target: Path) -> None:
    """Each file appears whole, since several solvers may start at once."""
    with suppress(OSError):
        for file in sorted(source.glob("*/*.nb[ci]"), key=lambda each: each.suffix):
            if not (copy := target / file.relative_to(source)).exists():
                copy.parent.mkdir(exist_ok=True)
                Path(shutil.copyfile(file, copy.with_suffix(f".{os.getpid()}"))).replace(copy)
