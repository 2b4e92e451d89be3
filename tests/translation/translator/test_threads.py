"""A translator that threads, forks and generators share never hangs."""

import io
import multiprocessing
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from systems import SYSTEM

import reordertools as rt

LINE, TRANSLATION = "Wij steunen het plan.", "We support the plan."
PATIENCE = 60  # seconds

pytestmark = pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")


def in_a_fork(function):
    """Whether the function returns True in a forked process, in time."""
    child = multiprocessing.get_context("fork").Process(target=lambda: exit(not function()))
    child.start()
    child.join(PATIENCE)
    child.kill()
    return child.exitcode == 0


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_input_may_itself_be_translated_by_this_thread_or_another(jobs):
    def nested():
        translator, output = rt.Translator(SYSTEM, exact_matches=False, jobs=jobs), io.StringIO()
        with ThreadPoolExecutor(1) as other:

            def lines():
                for _ in range(150):  # several batches
                    assert translator.translate([LINE]) == other.submit(translator.translate, [LINE]).result()
                    yield LINE

            translator.translate_file(lines(), output)
            return translator.translate(lines()) == output.getvalue().splitlines() == [TRANSLATION] * 150

    assert in_a_fork(nested)


@pytest.mark.parametrize("is_waiting_for_input", [False, True])
def test_a_process_that_is_forked_while_a_thread_translates_can_translate(is_waiting_for_input):
    translator = rt.Translator(SYSTEM, exact_matches=False, jobs=1)
    started, done = threading.Event(), threading.Event()

    def lines():
        started.set()
        while not (done.wait() if is_waiting_for_input else done.is_set()):
            yield LINE

    def translates():
        translator.translate_file([LINE], output := io.StringIO())
        return output.getvalue() == f"{TRANSLATION}\n"

    thread = threading.Thread(target=translator.translate_file, args=(lines(), io.StringIO()))
    thread.start()
    try:
        started.wait()
        assert all(in_a_fork(translates) for _ in range(5))
    finally:
        done.set()
        thread.join()
