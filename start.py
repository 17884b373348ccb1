"""Runs the sample or the tests, after setting up all that they need in .bootstrap/.

python start.py sample
python start.py test [pytest options]
python start.py lint
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".bootstrap"
BIN = HOME / ("Scripts" if os.name == "nt" else "bin")


def _install(groups: list[str]) -> None:
    """Does nothing when the same groups of the same pyproject.toml are installed already."""
    import tomllib

    project = (ROOT / "pyproject.toml").read_bytes()
    stamp = HOME / hashlib.sha256(project + f"{ROOT} {sys.version} {groups}".encode()).hexdigest()[:16]
    if stamp.exists():
        return
    print(f"Setting up in {HOME}. This takes a minute or two, once.", flush=True)
    pip = [str(BIN / "python"), "-m", "pip"]
    if subprocess.run([sys.executable, "-m", "venv", str(HOME)], capture_output=True).returncode:
        # Debian's Python cannot put pip in a new environment, but its own pip can install there.
        subprocess.run([sys.executable, "-m", "venv", "--without-pip", str(HOME)], check=True)
        pip = [sys.executable, "-m", "pip", "--python", str(BIN / "python")]
    extras = [name for group in groups for name in tomllib.loads(project.decode())["dependency-groups"][group]]
    subprocess.run([*pip, "install", "--quiet", "--disable-pip-version-check", "-e", str(ROOT), *extras], check=True)
    stamp.touch()


def _run(program: str, *arguments: str) -> int:
    return subprocess.run([str(BIN / program), *arguments], cwd=ROOT).returncode


def main(arguments: list[str]) -> int:
    command, *options = arguments or [""]
    if command == "sample":
        _install([])
        return _run("portance", "run", str(Path("samples", "hotel", "hotel.ifc")), *options)
    if command == "test":
        _install(["test"])
        return _run("python", "-m", "pytest", "-q", "-n", "auto", "--maxprocesses", "4", *options)
    if command == "lint":
        _install(["test", "lint"])
        return _run("ruff", "check") or _run("ruff", "format", "--check") or _run("mypy") or _run("lint-imports")
    print(__doc__)
    return 2


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036  # this file is run before anything is installed
        sys.exit("Portance needs Python 3.11 or later.")
    try:
        sys.exit(main(sys.argv[1:]))
    except subprocess.CalledProcessError:
        sys.exit("The set-up failed, for the reason above. It needs pip, and a connection the first time.")
