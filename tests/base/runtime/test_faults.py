"""Each fault ends in the right output or a clear error, and leaves no file or process behind."""

import os
import resource
import signal
import socket
import subprocess
import sys
import time
import weakref
from contextlib import contextmanager
from functools import partial

import psutil
import pytest
from support import (
    BIN,
    DATA,
    EXAMPLES,
    SAMPLE,
    bulky_pairs,
    command,
    conllu,
    lines_from,
    random_pairs,
    refusal,
    run,
    write_corpus,
)

import reordertools as rt
from reordertools.base.runtime.workers import Workers

PASTED = b"wij moeten dit probleem aanpakken\twe must tackle this problem\t0-0 1-1 4-2 2-3 3-4\n" * 20_000


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return result


def alive(processes):
    return [one for one in processes if one.is_running() and one.status() != psutil.STATUS_ZOMBIE]


@contextmanager
def midway(*arguments, ignored=()):
    """A tool with two workers that has read some input and waits for more."""

    def set_signals():
        # A background job starts with Ctrl-C ignored, and the tool would respect that.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        for number in ignored:
            signal.signal(number, signal.SIG_IGN)

    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE, "bufsize": 0}
    as_in_a_terminal = {"start_new_session": True, "preexec_fn": set_signals}
    with subprocess.Popen(command(*arguments, "-j", 2), **as_in_a_terminal, **pipes) as process:
        try:
            process.stdin.write(PASTED)
            wait_for(lambda: len(psutil.Process(process.pid).children()) == 2)
            yield process, psutil.Process(process.pid).children()
        finally:
            process.kill()


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    return write_corpus(tmp_path_factory.mktemp("corpus"), bulky_pairs(8000))


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_stops_everything_and_only_ctrl_c_is_no_error(number, tmp_path):
    with midway("table", "-o", tmp_path / "out.gz", "--temp-dir", tmp_path) as (process, workers):
        # A terminal sends Ctrl-C to the whole group.
        (os.killpg if number == signal.SIGINT else os.kill)(process.pid, number)
        assert process.wait(60) == -number
        assert process.stderr.read() == b"reorder-table: error: stopped by SIGTERM\n" * (number == signal.SIGTERM)
    assert not alive(workers)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGTERM, signal.SIGINT, signal.SIGCHLD])
def test_a_signal_that_was_ignored_at_the_start_stays_ignored(number, tmp_path):
    with midway("tuples", "-o", tmp_path / "out", ignored=[number]) as (process, _):
        os.killpg(process.pid, number)
        assert process.communicate(PASTED, timeout=60)[1] == b""
    assert process.returncode == 0
    assert (tmp_path / "out").read_bytes().count(b"\n") == 2 * PASTED.count(b"\n")


def test_a_killed_worker_is_a_clear_error(tmp_path):
    with midway("table", "-o", tmp_path / "out.gz", "--temp-dir", tmp_path) as (process, workers):
        workers[0].kill()
        _, error = process.communicate(PASTED, timeout=60)
    assert process.returncode == 1
    assert (
        error == b"reorder-table: error: a worker process was killed by SIGKILL; if memory ran out, try fewer --jobs\n"
    )
    assert not alive(workers)
    assert not list(tmp_path.iterdir())


def test_workers_do_not_outlive_a_killed_parent(tmp_path):
    with midway("tuples", "-o", tmp_path / "out") as (process, workers):
        process.kill()
    assert wait_for(lambda: not alive(workers))
    assert not (tmp_path / "out").exists()


def test_busy_workers_do_not_outlive_a_killed_parent():
    program = (
        "import os, time; from reordertools.base.runtime.workers import Workers\n"
        "list(Workers(2).map(lambda _: (os.write(1, b'.'), time.sleep(1000)), range(2)))"
    )
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as process:
        assert process.stdout.read(2) == b".."
        workers = psutil.Process(process.pid).children()
        process.kill()
    assert wait_for(lambda: not alive(workers))


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_another_program_and_its_children_do_not_outlive_us(number):
    program = (
        "from reordertools.base.runtime.process import as_program\n"
        "from reordertools.base.runtime.calls import run_program\n"
        "with as_program('test'): run_program(['sh', '-c', 'sleep 1000 & echo started; wait'], {})"
    )
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"started\n"
        descendants = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(number)
    assert len(descendants) > 1
    assert wait_for(lambda: not alive(descendants))


def test_the_next_run_removes_what_a_killed_one_left_but_not_what_a_live_one_uses(tmp_path):
    theirs = {"reordertools-notes", "reordertools-0123456789abcdef", ".out.0123abcd.part"}
    for name in theirs:
        (tmp_path / name).mkdir()
    options = ["-o", tmp_path / "out", "--temp-dir", tmp_path]
    with midway("table", *options) as (_, workers):
        in_use = set(os.listdir(tmp_path)) - theirs
        assert len(in_use) == 2
        run("table", *SAMPLE, *options)
        assert set(os.listdir(tmp_path)) == {"out", *theirs, *in_use}
    wait_for(lambda: not alive(workers))
    run("table", *SAMPLE, *options)
    assert set(os.listdir(tmp_path)) == {"out", *theirs}


@pytest.mark.parametrize("model", [".", "new"])
def test_training_cleans_up_after_a_killed_one(model, tmp_path):
    with midway("ngram", "train", "--model", tmp_path / model) as (_, workers):
        pass
    wait_for(lambda: not alive(workers))
    assert list(tmp_path.rglob("reordertools-*"))
    run("ngram", "train", *SAMPLE, "--model", tmp_path / model)
    assert not list(tmp_path.rglob("*reordertools-*"))


def test_workers_run_in_a_program_with_many_open_files(corpus):
    most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    if 0 <= most < 2048:
        pytest.skip("this account may not open 2,048 files")
    program = (
        f"import os, resource; resource.setrlimit(resource.RLIMIT_NOFILE, (2048, {most}))\n"
        "held = [os.open(os.devnull, os.O_RDONLY) for _ in range(1100)]\n"
        "from reordertools.cli import main; main()"
    )
    arguments = [sys.executable, "-c", program, "tuples", *corpus, "-j", "2"]
    assert subprocess.check_output(arguments) == run("tuples", *corpus, "-j", 1).stdout


def slow_hierarchy():
    words, links = " ".join(["a"] * 300_000), " ".join(f"{at}-{at}" for at in range(300_000))
    return ["table", "--model", "hier-msd-fe", "--max-phrase-length", 1], f"{words}\t{words}\t{links}\n"


def slow_tree():
    """A head with 33,000 children of one word, and as many of two."""
    heads = [-1] + [0] * 33_000 + [head for at in range(33_001, 99_001, 2) for head in (0, at)]
    return ["source", "-R", 0], conllu(heads)


@pytest.mark.parametrize("job", [slow_hierarchy, slow_tree])
def test_ctrl_c_is_seen_inside_a_kernel(job, tmp_path):
    arguments, text = job()
    (tmp_path / "input").write_text(text)

    def start_as_in_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        resource.setrlimit(resource.RLIMIT_CPU, (4, 4))  # kills a kernel that goes on

    arguments = command(*arguments, tmp_path / "input", "-j", 1, "-o", tmp_path / "out")
    with subprocess.Popen(arguments, preexec_fn=start_as_in_a_terminal) as process:
        wait_for(lambda: psutil.Process(process.pid).cpu_times().user > 1 or process.poll() is not None)
        process.send_signal(signal.SIGINT)
    assert process.returncode == -signal.SIGINT
    assert os.listdir(tmp_path) == ["input"]


@pytest.mark.parametrize("tool", ["source", "tuples", "table", "phrases", "lm", "check", "score"])
def test_a_closed_standard_stream_is_a_clear_error(tool):
    options = ["--links", "-"] * (tool == "score")
    for descriptor, message in enumerate(["<stdin>: cannot read: standard input", "<stdout>: cannot write: standard"]):
        (line,) = run(tool, *options, status=1, preexec_fn=partial(os.close, descriptor)).err.splitlines()
        assert message in line


def test_streams_that_are_not_used_may_be_closed(corpus, tmp_path):
    run("tuples", *corpus, "--stats", "-j", 2, "-o", tmp_path / "out", preexec_fn=partial(os.closerange, 0, 3))
    assert (tmp_path / "out").read_bytes() == run("tuples", *corpus).stdout
    assert not run("table", input="a\tx\t\n", preexec_fn=partial(os.close, 2)).out


def test_interrupted_training_leaves_the_earlier_model_whole(tmp_path):
    run("ngram", "train", *SAMPLE, "--model", tmp_path)
    earlier = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    with midway("ngram", "train", "--model", tmp_path) as (process, _):
        process.terminate()
        process.wait(60)
    dev = ["--source", EXAMPLES / "train.nl", "--reference", EXAMPLES / "train.en"]
    with subprocess.Popen(command("ngram", "tune", "--model", tmp_path, *dev, "--rounds", 999, "-j", 2)) as process:
        wait_for(psutil.Process(process.pid).children)
        process.terminate()
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == earlier


def test_a_slow_reader_holds_endless_input_back_and_a_closed_pipe_ends_quietly():
    with (
        subprocess.Popen(["yes", "a b\tx y\t0-1 1-0"], stdout=subprocess.PIPE) as endless,
        subprocess.Popen(
            command("tuples", "-j", 2), stdin=endless.stdout, stdout=subprocess.PIPE, stderr=subprocess.PIPE
        ) as tool,
    ):
        assert tool.stdout.readline() == b"b|x a|y\n"
        workers = psutil.Process(tool.pid).children()
        time.sleep(1)
        assert psutil.Process(endless.pid).io_counters().write_chars < 4 << 20
        tool.stdout.close()
        assert tool.wait(60) == -signal.SIGPIPE
        assert tool.stderr.read() == b""
    assert not alive(workers)


def files_up_to(size):
    """The kernel refuses to let any file grow past this, as a full disk would."""
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def test_a_full_disk_for_temporary_files(corpus, tmp_path):
    line = refusal("table", *corpus, "--temp-dir", tmp_path, preexec_fn=files_up_to(10_000))
    assert line.startswith(f"{tmp_path}/reordertools-")
    assert "--temp-dir" in line
    text = corpus[1].read_bytes()
    assert "--temp-dir" in refusal(
        "lm", "--memory", "1M", "--temp-dir", tmp_path, input=text, preexec_fn=files_up_to(10_000)
    )
    assert not list(tmp_path.iterdir())


def test_a_full_disk_is_named_though_the_failed_write_was_small_enough_to_stay_in_a_buffer(tmp_path):
    script = """import contextlib, reordertools.base.sorting.spill as spill
with contextlib.closing(spill.Spill(".")) as file: file.write(b"a block")"""
    result = subprocess.run(
        [sys.executable, "-Bc", script], cwd=tmp_path, capture_output=True, preexec_fn=files_up_to(4)
    )
    assert result.stderr.splitlines()[-1].startswith(
        b"reordertools.base.errors.ReorderError: .: cannot write: File too"
    )


def test_a_full_disk_for_the_output(corpus, tmp_path):
    line = refusal("tuples", *corpus, "-o", tmp_path / "out", preexec_fn=files_up_to(10_000))
    assert line == f"{tmp_path}/out: cannot write: File too large; free some space or write elsewhere"
    assert not list(tmp_path.iterdir())
    with open("/dev/full", "wb") as full:
        result = subprocess.run(command("tuples", *SAMPLE), stdout=full, stderr=subprocess.PIPE, text=True)
    assert result.returncode == 1
    cause = "cannot write: No space left on device; free some space or write elsewhere"
    assert result.stderr == f"reorder-tuples: error: <stdout>: {cause}\n"


class Cluster:
    """A real scheduler and worker processes on loopback."""

    def __init__(self, folder, *options):
        pytest.importorskip("distributed", reason="the cluster extra is not installed")
        self.folder, self.processes = folder, []
        self.address = f"tcp://127.0.0.1:{free_port()}"
        self.scheduler = self.start("scheduler", "--host", self.address, "--dashboard-address", "127.0.0.1:0", *options)

    def start(self, *arguments):
        arguments = [BIN / "dask", *arguments, "--no-dashboard"]
        self.processes.append(subprocess.Popen(arguments, cwd=self.folder, stderr=subprocess.DEVNULL))
        return self.processes[-1]

    def add_workers(self, count, *more):
        import distributed

        options = [
            "--host",
            "127.0.0.1",
            "--dashboard-address",
            "127.0.0.1:0",
            "--nthreads",
            "1",
            "--no-nanny",
            *more,
        ]
        workers = [self.start("worker", self.address, *options, "--local-directory", self.folder) for _ in range(count)]
        with distributed.Client(self.address, timeout=120) as client:
            client.wait_for_workers(count, timeout=120)
        return workers

    def stop(self):
        for process in self.processes:
            process.kill()
            process.wait()


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@pytest.fixture
def cluster(tmp_path_factory):
    started = Cluster(tmp_path_factory.mktemp("dask"))
    yield started
    started.stop()


@pytest.fixture(scope="module")
def scheduler(tmp_path_factory):
    """The address of a cluster of two workers, for the tests that do it no harm."""
    started = Cluster(tmp_path_factory.mktemp("dask"))
    try:
        started.add_workers(2)
        yield started.address
    finally:
        started.stop()


@contextmanager
def table_under_way(cluster, corpus, folder):
    options = [
        "--scheduler",
        cluster.address,
        "--memory",
        "8M",
        "--temp-dir",
        folder,
        "-o",
        folder / "out.gz",
    ]
    environment = os.environ | {"REORDERTOOLS_WORKER_WAIT": "2"}
    with subprocess.Popen(command("table", *corpus, *options), stderr=subprocess.PIPE, env=environment) as process:
        try:
            wait_for(lambda: list(folder.glob("reordertools-*/*")))
            yield process
        finally:
            process.kill()


def test_a_cluster_gives_the_same_bytes_even_if_a_worker_is_killed(cluster, corpus, tmp_path):
    workers = cluster.add_workers(2)
    with table_under_way(cluster, corpus, tmp_path) as process:
        workers[0].kill()
        assert process.wait(200) == 0, process.stderr.read()
    run("table", *corpus, "-o", tmp_path / "local.gz")
    assert (tmp_path / "out.gz").read_bytes() == (tmp_path / "local.gz").read_bytes()
    assert len(list(tmp_path.iterdir())) == 2
    assert refusal("table", "--scheduler", cluster.address, input="a\tx\t0-5\n").startswith("<stdin>:1: the link 0-5")


@pytest.mark.parametrize("lacking", ["scheduler", "worker"])
def test_a_part_of_the_cluster_that_lacks_the_package_is_named(lacking, tmp_path):
    (tmp_path / "hide.py").write_text("import sys; sys.modules['reordertools'] = None")
    hidden = {part: ["--preload", "hide.py"] * (part == lacking) for part in ("scheduler", "worker")}
    cluster = Cluster(tmp_path, *hidden["scheduler"])
    try:
        cluster.add_workers(1, *hidden["worker"])
        line = refusal("table", "--scheduler", cluster.address, input="a\tx\t0-0\n")
    finally:
        cluster.stop()
    assert (line.startswith(f"the {lacking} at tcp://"), "cannot import reordertools" in line) == (True, True)


def test_a_cluster_makes_the_phrase_table_as_one_machine_does(scheduler, tmp_path):
    corpus = write_corpus(tmp_path, bulky_pairs(2000))
    local = run("phrases", *corpus, "--GoodTuring").stdout
    options = ["--scheduler", scheduler, "--memory", "8M", "--temp-dir", tmp_path]
    assert run("phrases", *corpus, "--GoodTuring", *options).stdout == local


def test_a_cluster_aligns_as_one_machine_does(scheduler, tmp_path):
    texts = write_corpus(tmp_path, random_pairs(1, 2500, words=[f"w{n}" for n in range(300)]))[:4]
    found = [
        run("align", *texts, "--save-model", tmp_path / name, *options).out
        for name, options in (("local", ["-j", 1]), ("remote", ["--scheduler", scheduler]))
    ]
    assert found[0] == found[1]
    assert (tmp_path / "local").read_bytes() == (tmp_path / "remote").read_bytes()
    assert run("align", *texts, "--model", tmp_path / "local", "--scheduler", scheduler).out == found[0]


def test_a_cluster_reorders_and_translates_as_one_machine_does(scheduler):
    text = (EXAMPLES / "train.nl").read_text()
    for arguments in (
        ["source", "--model", DATA / "preorderer-v1-text.model"],
        ["ngram", "translate", "--model", DATA / "ngram-v1", "--beam", 5],
        ["translate", "--model", DATA / "system-v1"],
    ):
        local = run(*arguments, "-j", 1, input=text).out
        assert local.count("\n") == text.count("\n")
        assert run(*arguments, "--scheduler", scheduler, input=text).out == local


def test_a_cluster_trains_and_tunes_as_one_machine_does(scheduler, tmp_path):
    models = []
    for name, options in (("local", ["-j", 1]), ("remote", ["--scheduler", scheduler])):
        run("ngram", "train", *SAMPLE, "--model", name, *options, cwd=tmp_path)
        dev = ["--source", EXAMPLES / "dev.nl", "--reference", EXAMPLES / "dev.en", "--rounds", 2]
        run("ngram", "tune", *dev, "--model", name, *options, cwd=tmp_path)
        models.append({path.name: path.read_bytes() for path in (tmp_path / name).iterdir()})
    assert models[0] == models[1]


def test_a_cluster_parses_as_one_machine_does(cluster, stanza_models):
    cluster.add_workers(1)  # each would load the parser
    text, parser = ["wij gaan", ""] * 300, rt.Parser(*stanza_models)
    flags = ["--lang", parser.lang, "--stanza-dir", parser.stanza_dir, "--scheduler", cluster.address]
    remote = run("parse", *flags, input="\n".join([*text, ""]))
    assert remote.out.splitlines() == lines_from(rt.parse, text, parser=parser, jobs=1)


@pytest.mark.parametrize(
    ("victim", "message"), [("worker", b"has had no workers"), ("scheduler", b"lost the dask scheduler")]
)
def test_losing_the_whole_cluster_is_a_clear_error(cluster, corpus, victim, message, tmp_path):
    (worker,) = cluster.add_workers(1)
    with table_under_way(cluster, corpus, tmp_path) as process:
        (worker if victim == "worker" else cluster.scheduler).kill()
        assert process.wait(200) == 1
        (line,) = process.stderr.read().splitlines()
    assert message in line
    assert not list(tmp_path.iterdir())


def test_a_scheduler_that_is_not_there(tmp_path):
    pytest.importorskip("distributed", reason="the cluster extra is not installed")
    address = f"tcp://127.0.0.1:{free_port()}"
    line = refusal("table", *SAMPLE, "--scheduler", address, "-o", tmp_path / "out", "--temp-dir", tmp_path)
    assert line.startswith(f"no dask scheduler answers at {address}")
    assert not list(tmp_path.iterdir())


def test_workers_let_go_of_a_function_when_it_is_done():
    function = partial(pow, 2)
    held = weakref.ref(function)
    with Workers(2) as workers:
        assert list(workers.map(function, range(4))) == [1, 2, 4, 8]
        del function
        assert held() is None


def test_a_tasks_own_error_is_not_taken_for_a_lost_scheduler(scheduler):
    def fail(error):
        raise error

    with Workers(scheduler=scheduler) as workers:
        for error in (FileNotFoundError("a model"), TimeoutError("a disk"), ConnectionError("a share")):
            with pytest.raises(type(error), match=str(error)):
                list(workers.map(fail, [error]))


SWALLOWERS = {
    "a finaliser": "class Doomed:\n        def __del__(self): stop()\n    Doomed()",
    "a library": "with suppress(BaseException): stop()",
    "another error": "try: stop()\n    except BaseException: raise ImportError",
}


@pytest.mark.parametrize("then", ["pass", "time.sleep(1000)"])
@pytest.mark.parametrize("swallower", SWALLOWERS)
def test_a_signal_is_never_swallowed(swallower, then):
    program = f"""
import signal, time
from contextlib import suppress
from reordertools.base.runtime.process import as_program
def stop(): signal.raise_signal(signal.SIGTERM)
with as_program("test"):
    {SWALLOWERS[swallower]}
    {then}"""
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=120)
    assert (result.returncode, result.stderr) == (-signal.SIGTERM, b"test: error: stopped by SIGTERM\n")


def test_a_slow_clean_up_after_a_signal_is_not_cut_short():
    program = """
import signal, time
from reordertools.base.runtime.process import as_program
with as_program("test"):
    try: signal.raise_signal(signal.SIGTERM)
    finally: time.sleep(0.3); print("cleaned", flush=True)"""
    assert subprocess.run([sys.executable, "-c", program], capture_output=True).stdout == b"cleaned\n"
