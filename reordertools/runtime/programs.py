"""Running another program so that it, and all that it starts, ends when we do."""

import os
import subprocess
from collections.abc import Mapping, Sequence
from typing import BinaryIO

# The program gets a process group of its own, with a watcher that stops the group when our pipe closes.
# The system closes the pipe even if we are killed outright.
_WATCHED = 'exec 3<&0 < /dev/null; (read -r _ <&3; kill 0) & exec "$@" 3<&-'


def start_program(
    command: Sequence[str], environment: Mapping[str, str], log: BinaryIO | None = None
) -> subprocess.Popen[bytes]:
    """Closing the result's `stdin` stops it. `environment` is added to ours."""
    return subprocess.Popen(
        ["/bin/sh", "-c", _WATCHED, "sh", *command],
        stdin=subprocess.PIPE,
        stdout=log,
        stderr=log,
        env={**os.environ, **environment},
        start_new_session=True,
    )


def run_program(command: Sequence[str], environment: Mapping[str, str]) -> int:
    """Returns its exit status."""
    with start_program(command, environment) as process:
        try:
            return process.wait()
        finally:
            process.kill()
