"""Installs the checkout, or one of its extras, and explains a failure. The Makefile runs it with the venv's Python.

Usage: install.py LOG [EXTRA [REQUIREMENT]...]
"""

import configparser
import re
import subprocess
import sys
from pathlib import Path

# A plain path entry starts faster than the default import hook, and every pipe pays for start-up.
_CHECKOUT = ["--editable", ".", "--config-settings", "editable_mode=compat"]
_LINES_SHOWN = 20
_NAME = r"([A-Za-z0-9][\w.-]*)"


def requirements_of(extra: str) -> list[str]:
    setup = configparser.ConfigParser()
    setup.read("setup.cfg", encoding="utf-8")
    extras = setup["options.extras_require"]
    if extra not in extras:
        sys.exit(f"There is no extra named {extra!r}; choose from {', '.join(extras)}.")
    return extras[extra].strip().splitlines()


def explain(log: str) -> str:
    """Which package pip failed on, and what the user can do."""
    if found := re.search(rf"Package '{_NAME}' requires a different Python: (.*)", log):
        return f"Could not install {found[1]}: Python {found[2]}. Install such a Python, and name it with PYTHON=."
    if found := re.search(rf"No matching distribution found for {_NAME}", log):
        return (
            f"Could not install {found[1]}: pip found no release of it for this Python. "
            "Check the network and pip's index, or install another Python and name it with PYTHON=."
        )
    # A package that fails before it is compiled is the last one that pip began on.
    begun = re.findall(rf"(?m)^(?:Collecting |Processing \S*/){_NAME}", log)
    names = re.findall(rf"Failed building (?:wheel|editable) for {_NAME}", log) or begun[-1:] or ["reordertools"]
    failed = f"Could not install {', '.join(dict.fromkeys(names))}"
    if "No space left on device" in log:
        return f"{failed}: the disk is full. Free some space here and in $TMPDIR."
    if "subprocess-exited-with-error" in log or "Failed building" in log:
        return (
            f"{failed}: it is compiled from source. Install a C and C++ compiler, make and Python's headers; "
            "on Debian or Ubuntu, `apt install build-essential python3-dev`."
        )
    return f"{failed}; pip's reason is above."


def main(log_path: str, extra: str | None = None, *more: str) -> None:
    wanted = _CHECKOUT if extra is None else [*requirements_of(extra), *more]
    pip = [sys.executable, "-m", "pip", "install", "--disable-pip-version-check", "--progress-bar", "off"]
    with open(log_path, "wb") as file:
        status = subprocess.call([*pip, *wanted], stdout=file, stderr=file)
    if status:
        log = Path(log_path).read_text(errors="replace")
        ending = "\n".join(log.splitlines()[-_LINES_SHOWN:])
        sys.exit(f"{ending}\n\n{explain(log)}\npip's whole output is in {log_path}")


if __name__ == "__main__":
    main(*sys.argv[1:])
