"""Files that are given for text by mistake, known by their first bytes."""

import re

_UNPACK = "unpack it, and give the text file inside"
_GIVE_ARPA = "give the ARPA file that it was built from"
_KINDS = {
    rb"PK\x03\x04.{0,2000}\[Content_Types\]\.xml|PK\x03\x04.{26}mimetype|\xd0\xcf\x11\xe0": (
        "an office document; save it as plain text"
    ),
    rb"PK\x03\x04.{26}model\.json": "a reordertools model; give it with --model",
    rb"PK\x03\x04|PK\x05\x06": f"a zip archive; {_UNPACK}",
    rb".{257}ustar[\0 ]": f"a tar archive; {_UNPACK}",
    rb"7z\xbc\xaf": f"a 7z archive; {_UNPACK}",
    rb"Rar!\x1a\x07": f"a RAR archive; {_UNPACK}",
    rb"%PDF-\d\.\d[\r\n]": "a PDF file; give plain text",
    rb"mmap lm http://kheafield\.com": f"a binary KenLM model; {_GIVE_ARPA}",
    rb"SRILM_BINARY_NGRAM": f"a binary SRILM model; {_GIVE_ARPA}",
    rb"Q?blmtI? \d": "a binary IRSTLM model; convert it with `compile-lm --text=yes`",
}
_ANY = re.compile(b"|".join(b"(%b)" % opening for opening in _KINDS), re.DOTALL)


def why_not_text(opening: bytes) -> str | None:
    found = _ANY.match(opening)
    return f"this is {list(_KINDS.values())[found.lastindex - 1]}" if found and found.lastindex else None
