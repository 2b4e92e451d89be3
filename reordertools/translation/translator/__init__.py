"""The saved system of an experiment. Start with `translator.py`, which runs `pipeline.py`; `folder.py` stores it.

For raw text, `raw_text.py` has `syntax` scan a message and `segments.py` split it into sentences. `searching.py`
translates them, and `forcing.py` checks their forced words. `finishing.py` and `tag_placing.py` detokenise the result,
and `syntax` checks it. `catalogue.py` fills a PO file, and `overrides.py` has the glossary and corrections.
`number_check.py` finds lost and invented numbers, by `numerals.py` and the conversions that `number_rules.py` learns.
"""
