"""The system that an experiment keeps.

Start with `translator.py`, which runs it through `pipeline.py`. `folder.py` stores it.

`raw_text.py` is the way there and back for raw text. `segments.py` takes a message apart, with `markup.py`,
`layout.py`, `protected.py` and `casing.py`. `searching.py` gets its words translated, and `forcing.py` checks those
that are fixed. `finishing.py`, `quotes.py` and `tag_placing.py` put the translation together.
`knowledge.py` has the user's terms and sentences. `number_check.py` finds lost and invented numbers, which
`numerals.py` reads, by the conversions that `number_rules.py` learns.
"""
