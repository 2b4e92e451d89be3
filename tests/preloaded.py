"""Running a command in a process that is forked from one which has imported everything already.

Starting Python and importing would be most of a short command's time. The forked process has its own pipes, folder,
environment and exit status, as a new one would. Tests of starting itself use `subprocess` or `shell`.
"""

import atexit
import gc
import io
import json
import os
import pkgutil
import signal
import socket
import subprocess
import sys
import traceback
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from importlib import import_module
from itertools import islice
from types import SimpleNamespace

LIBRARIES = ("sacremoses", "scipy.optimize", "sentencepiece", "tqdm", "threadpoolctl", "kenlm", "language_data.names")
# Forking is slower with these, so they are only for the commands or variables that name them. The first is slowest.
HEAVY = {
    "stanza": ("--stanza-dir", "STANZA_RESOURCES_DIR"),
    "reordertools.alignment.encoder.transformer": ("--encoder", "HF_HUB_OFFLINE"),
    "distributed": ("--scheduler",),
}
SECONDS = 300
_READ_BY_PYTHON = ("PYTHON", "LANG", "LC_", "LD_", "REORDERTOOLS_NO_AVX2")
_READ_ON_IMPORT = ("STANZA_", "HF_", "TRANSFORMERS_")
_USUAL = dict(os.environ)
_MOST_SERVERS = 4
_servers = {}  # the latest used is the last


def _some(variables, starts):
    return frozenset((name, value) for name, value in variables.items() if name.startswith(starts))


def can_run(variables):
    return _some(variables, _READ_BY_PYTHON) == _some(_USUAL, _READ_BY_PYTHON)


@contextmanager
def started(command, cwd=".", env=os.environ, first=""):
    """Like `Popen` with three pipes, for one command at a time. `first` is code to run before the command."""
    server = _server_for(command, env)
    (their_input, to_input), (from_output, their_output), (from_errors, their_errors) = (os.pipe() for _ in range(3))
    request = json.dumps([command, os.path.abspath(cwd), dict(env), first]).encode()
    socket.send_fds(server, [request], theirs := [their_input, their_output, their_errors])
    for descriptor in theirs:
        os.close(descriptor)
    process = SimpleNamespace(pid=int(server.recv(16)))
    try:
        with (
            open(to_input, "wb", 0) as process.stdin,
            open(from_output, "rb", 0) as process.stdout,
            open(from_errors, "rb", 0) as process.stderr,
        ):
            yield process
    finally:
        process.returncode = int(server.recv(16))


def run(command, input=b"", **options):
    with started(command, **options) as process, ThreadPoolExecutor(2) as threads:
        threads.submit(_write_all, process.stdin, input)
        errors, output = threads.submit(process.stderr.read), process.stdout.read()
    return subprocess.CompletedProcess(command, process.returncode, output, errors.result())


def _write_all(pipe, data):
    with suppress(BrokenPipeError), io.BufferedWriter(pipe) as buffered:
        buffered.write(data)


def _server_for(command, variables):
    named = (name for name, signs in HEAVY.items() if any(sign in [*command, *variables] for sign in signs))
    libraries = tuple(islice(named, 1))
    kind = libraries, _some(variables, _READ_ON_IMPORT if libraries else ())
    _servers[kind] = _servers.pop(kind, None) or _start(libraries, variables)
    if len(_servers) > _MOST_SERVERS:
        _stop(*_servers.pop(next(iter(_servers))))
    return _servers[kind][0]


def _start(libraries, variables):
    ours, theirs = socket.socketpair(type=socket.SOCK_DGRAM)
    with theirs:
        command = [sys.executable, "-P", __file__, str(theirs.fileno()), *libraries]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        process = subprocess.Popen(command, pass_fds=[theirs.fileno()], env=variables, **pipes)
    assert process.stdout.readline(), process.communicate()[1].decode()
    return ours, process


def _stop(requests, process):
    with requests:
        requests.send(b"")
    process.communicate()


@atexit.register
def _stop_all():
    for server in _servers.values():
        _stop(*server)


def _import_all(more_libraries):
    from reordertools.base.runtime.threads import start_no_threads

    start_no_threads()
    gc.disable()
    package = import_module("reordertools")
    ours = [module.name for module in pkgutil.walk_packages(package.__path__, "reordertools.")]
    for name in [*(name for name in ours if not name.endswith(("__main__", "transformer"))), *LIBRARIES]:
        import_module(name)
    for name in more_libraries:
        with suppress(ImportError):  # the command will say that the extra is missing
            import_module(name)
    gc.freeze()
    gc.enable()


def _serve(requests):
    while (message := socket.recv_fds(requests, 1 << 20, 3))[0]:
        request, descriptors, *_ = message
        if not (process := os.fork()):
            requests.close()
            _become_command(*json.loads(request), descriptors)
        for descriptor in descriptors:
            os.close(descriptor)
        requests.send(b"%d" % process)
        signal.signal(signal.SIGALRM, lambda *_, late=process: os.kill(late, signal.SIGKILL))
        signal.alarm(SECONDS)
        status = os.waitstatus_to_exitcode(os.waitpid(process, 0)[1])
        signal.alarm(0)
        requests.send(b"%d" % status)


def _become_command(command, folder, variables, first, descriptors):
    from reordertools.cli import main

    for number, descriptor in enumerate(descriptors):
        os.dup2(descriptor, number)
        os.close(descriptor)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(variables)
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    sys.argv, status = command, 1
    try:
        exec(first, {})
        main()
    except SystemExit as end:
        status = end.code
    except BaseException:
        traceback.print_exc()
    finally:
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(status or 0)


if __name__ == "__main__":
    _import_all(sys.argv[2:])
    print("ready", flush=True)
    _serve(socket.socket(fileno=int(sys.argv[1])))
    os._exit(0)  # unloading it all would take a while
