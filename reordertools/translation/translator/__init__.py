"""The saved system of an experiment. Start with `translator.py`, which runs `pipeline.py`; `folder.py` stores it.

For raw text, `raw_text.py` has `segments.py` split a message into sentences, with the help of `markup.py`, `layout.py`,
`protected.py` and `casing.py`. `searching.py` translates them, and `forcing.py` checks their forced words.
`finishing.py`, `quotes.py` and `tag_placing.py` detokenise the result. `overrides.py` has the glossary and corrections.
`number_check.py` finds lost and invented numbers, by `numerals.py` and the conversions that `number_rules.py` learns.
"""
