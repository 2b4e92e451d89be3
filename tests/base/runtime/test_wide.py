"""The kernels that have a copy for AVX2, with that copy and without it."""

import os
import random

import pytest
from support import as_lines, run

pytestmark = pytest.mark.kernels


def test_the_plain_copies_give_the_same_bytes(tmp_path):
    """Sentences of up to 20 words fill several vectors, and have far jumps."""
    chance = random.Random(1)
    sources = [chance.sample(range(600), chance.randint(2, 20)) for _ in range(60)]
    (source := tmp_path / "source").write_text(as_lines(sources))
    (target := tmp_path / "target").write_text(as_lines(words[9:] + words[:9] for words in sources))

    def made(name, **variables):
        aligner, links, order = files = [tmp_path / f"{name}.{kind}" for kind in ("aligner", "links", "order")]
        environment = {name: value for name, value in os.environ.items() if "AVX2" not in name} | variables
        run(
            "align",
            "-j1",
            "--source",
            source,
            "--target",
            target,
            "--save-model",
            aligner,
            "-o",
            links,
            env=environment,
        )
        run("learn", "--source", source, "--links", links, "--epochs", 1, "-o", order, env=environment)
        return [file.read_bytes() for file in files]

    assert made("wide") == made("plain", REORDERTOOLS_NO_AVX2="1")
