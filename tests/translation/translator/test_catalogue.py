"""Filling PO files."""

import io
import re
import shutil
import subprocess
from itertools import product

import polib
import pytest
from support import run
from systems import SYSTEM, translator

import reordertools as rt

GERMANIC = "nplurals=2; plural=(n != 1);"
RUSSIAN = "nplurals=3; plural=(n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2);"
BEFORE = r"""
# A translator's comment.
#. For the translator.
#: a.c:1 b.c:2
#, c-format, no-wrap
msgctxt "menu"
msgid "Wij steunen %s.\n"
msgstr ""

msgid   "het plan"
msgstr  "An "
  "old translation"

#| msgid "wet"
msgid ""
"\tde wet\a "
msgstr ""
""

#, fuzzy
msgid "het verslag"
msgstr "A draft"

#, fuzzy
msgid "het verdrag"
msgstr ""

#~ msgid "het voorstel"
#~ msgstr ""
# The end."""
AFTER = (
    BEFORE.replace("#, c-format", "#, fuzzy, c-format")
    .replace('%s.\\n"\nmsgstr ""', '%s.\\n"\nmsgstr "We support %s.\\n"')
    .replace("#| msgid", "#, fuzzy\n#| msgid")
    .replace('msgstr ""\n""', 'msgstr "\\tthe law\a "')
    .replace('verdrag"\nmsgstr ""', 'verdrag"\nmsgstr "the treaty"')
)
# For each of gettext's formats: a directive for a number, another for a string, and any others worth trying.
DIRECTIVES = {
    "c": ("%d", "%.*s", "%2$s steunen %3$ d wij %1$s", "100%% %m %<PRIu64>"),
    "objc": ("%d", "%@"),
    "c++": ("{}", "{:>5}", "{{wij}} {1} {0:{2}}"),
    "python": ("%d", "%r", "%(a b)s en %(c)5.1f"),
    "python-brace": ("{n}", "{name.a:>5}", "{0:{width}} {{wij}}"),
    "java": ("{0}", "''{1}''", "wij''s {1,number,#} {0,choice,0#a|1<{2}}"),
    "java-printf": ("%,d", "%s", "%1$,d %2$tY %<tm%n"),
    "csharp": ("{0}", "{1,-5:N2}"),
    "javascript": ("%d", "%j"),
    "scheme": ("~D", "~A"),
    "lisp": ("~D", "~S", "~5,'0D plan~:P ~{~A~^, ~}"),
    "elisp": ("%d", "%S"),
    "librep": ("%d", "%s"),
    "rust": ("{}", "{:?}"),
    "go": ("%d", "%v", "%[2]s %[1]d"),
    "ruby": ("%d", "%s", "%{a} %<b>5.1f"),
    "sh": ("$n", "${B}", "$dir$name"),
    "sh-printf": ("%d", "%s"),
    "awk": ("%d", "%s"),
    "lua": ("%d", "%q"),
    "object-pascal": ("%d", "%s", "%1:s %0:-5.2f"),
    "modula2": ("%d", "%s"),
    "d": ("%d", "%s"),
    "smalltalk": ("%1", "%2"),
    "qt": ("%1", "%L2"),
    "qt-plural": ("%n", "plan", "%Ln"),
    "kde": ("%1", "%2", "versie %1.0"),
    "kde-kuit": ("%1", "<filename>%2</filename>"),
    "boost": ("%1%", "%2%", "%|1$+5| %2$s"),
    "tcl": ("%d", "%s"),
    "perl": ("%d", "%vd"),
    "perl-brace": ("{n}", "{name}"),
    "php": ("%d", "%'.10d"),
    "gcc-internal": ("%d", "%qs", "%<plan%> %q+D"),
    "gfc-internal": ("%d", "%s", "%C %L"),
    "ycp": ("%1", "%2"),
}


def header(plural=GERMANIC, charset="UTF-8"):
    fields = [
        "Project-Id-Version: synthetic 1", "PO-Revision-Date: 2020-01-01 00:00+0000", "Last-Translator: none",
        "Language-Team: none", "Language: en", "MIME-Version: 1.0", f"Content-Type: text/plain; charset={charset}",
        "Content-Transfer-Encoding: 8bit", *[f"Plural-Forms: {plural}"] * bool(plural),
    ]  # fmt: skip
    return 'msgid ""\nmsgstr ""\n' + "".join(f'"{field}\\n"\n' for field in fields)


def filled(data, system=None):
    (system or translator()).translate_file(io.BytesIO(data), output := io.BytesIO())
    return output.getvalue()


def plural_entry(singular, plural, forms=("", "")):
    lines = "".join(f'msgstr[{form}] "{text}"\n' for form, text in enumerate(forms))
    return f'\n#, c-format\nmsgid "{singular}"\nmsgid_plural "{plural}"\n{lines}'


def check_with_msgfmt(data):
    if not shutil.which("msgfmt"):
        pytest.skip("gettext is not installed")
    cleared = re.sub(rb"(?m)^#, fuzzy(?:,|\r?\n)", lambda found: b"#," * found[0].endswith(b","), data)
    command = ["msgfmt", "-c", "--statistics", "-o", "/dev/null", "-"]
    result = subprocess.run(
        command, input=cleared, capture_output=True, env={"LC_ALL": "C"}, executable=shutil.which("msgfmt")
    )
    assert result.returncode == 0, result.stderr
    assert re.fullmatch(rb"\d+ translated messages?\.\n", result.stderr)


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_only_the_untranslated_messages_change(ending, tmp_path):
    (tmp_path / "todo.po").write_text(header() + BEFORE, newline=ending)
    run("translate", "--model", SYSTEM, "todo.po", "-o", "done.po", cwd=tmp_path)
    done = (tmp_path / "done.po").read_bytes()
    assert done.decode() == (header() + AFTER).replace("\n", ending)
    assert filled(done) == done
    check_with_msgfmt(done)


@pytest.mark.parametrize(
    ("rule", "singular", "forms"),
    [
        (GERMANIC, "het plan", ["the plan", "%d farmers"]),
        ("nplurals=1; plural=0;", "%d plan", ["%d farmers"]),
        (RUSSIAN, "%d plan", ["%d plan", "%d farmers", "%d farmers"]),
        (RUSSIAN, "het plan", ["%d farmers"] * 3),
        ("nplurals=3; plural=(n==0 ? 0 : n==1 ? 1 : 2);", "het plan", ["%d farmers", "the plan", "%d farmers"]),
    ],
)
def test_plural_forms_are_filled_as_the_header_asks(rule, singular, forms):
    done = filled((header(rule) + plural_entry(singular, "%d boeren", ["", ""][: len(forms)])).encode())
    assert list(polib.pofile(done.decode())[0].msgstr_plural.values()) == forms
    check_with_msgfmt(done)


def test_a_form_that_is_there_stays_and_a_surplus_empty_one_goes():
    done = filled((header() + plural_entry("%d plan", "%d boeren", ["%d own", "", ""])).encode())
    assert done.decode().endswith('msgstr[0] "%d own"\nmsgstr[1] "%d farmers"\n')


@pytest.mark.parametrize("rule", [None, "nplurals=INTEGER; plural=EXPRESSION;", "nplurals=2; plural=1/n;"])
def test_a_header_without_a_rule_gets_a_warning(rule):
    with pytest.warns(rt.ReorderWarning, match="no usable Plural-Forms"):
        assert b'msgstr[1] "%d farmers"' in filled((header(rule) + plural_entry("%d plan", "%d boeren")).encode())


def entries_for(name):
    number, string, *others = DIRECTIVES[name]
    for text in (f"{number}: wij moeten {string} steunen\n", *(f"wij moeten {other} steunen" for other in others)):
        yield polib.POEntry(msgid=text, flags=[f"{name}-format"])
    plurals = [f"{number} boeren", f"{number} boeren steunen {string}", f"{string} steunen {number} boeren"]
    for plural, word in product(plurals, (number, "de")):
        fields = {"msgid": plural.replace(number, word, 1), "msgid_plural": plural, "msgstr_plural": {0: "", 1: ""}}
        yield polib.POEntry(msgctxt=plural + word, flags=[f"{name}-format"], **fields)


@pytest.mark.parametrize("rule", [GERMANIC, RUSSIAN, "nplurals=2; plural=(n > 1);"])
@pytest.mark.parametrize("name", DIRECTIVES)
def test_msgfmt_accepts_each_format_and_its_plural_forms(name, rule):
    corrections = ["%d: wij moeten %r steunen\twe must %s"]  # it lacks a placeholder
    todo = "\n".join([header(rule), *map(str, entries_for(name))]).encode()
    done = filled(todo, rt.Translator(SYSTEM, corrections=corrections, jobs=1))
    assert not re.search(rb"msgstr.*(moeten|boeren)", done)
    check_with_msgfmt(done)


@pytest.mark.parametrize(("name", "number", "other"), [("kde", "%1", "%2"), ("python", "%(n)d", "%(a)s")])
def test_a_singular_that_leaves_out_its_number_gives_the_form_for_one(name, number, other):
    entry = plural_entry(f"het plan {other}", f"{number} boeren {other}").replace("c-format", f"{name}-format")
    done = filled((header() + entry).encode())
    assert f'msgstr[0] "the plan {other}"'.encode() in done
    check_with_msgfmt(done)


def test_credits_and_read_only_entries_stay_empty():
    entries = [
        polib.POEntry(msgid="translator-credits"),
        polib.POEntry(msgctxt="NAME OF TRANSLATORS", msgid="Your names"),
        polib.POEntry(msgid="het plan", flags=["read-only"]),
    ]
    todo = "\n".join([header(), *map(str, entries)]).encode()
    assert filled(todo) == todo


@pytest.mark.parametrize(
    ("flags", "marked"),
    [
        ("#, c-format\n#, no-wrap\n", "#, c-format\n#, fuzzy, no-wrap\n"),
        ("#, fuzzy\n#, no-wrap\n", "#, fuzzy\n#, fuzzy, no-wrap\n"),
        ("#= no-wrap\n", "#= no-wrap\n#, fuzzy\n"),
    ],
)
def test_the_fuzzy_mark_is_in_the_last_line_of_flags(flags, marked):
    done = filled(f'{header()}\n{flags}msgid "het plan"\nmsgstr ""\n'.encode())
    assert done.decode() == f'{header()}\n{marked}msgid "het plan"\nmsgstr "the plan"\n'


def test_a_template_gets_a_real_encoding():
    assert filled(header(charset="CHARSET").encode()) == header().encode()


def test_the_command_counts_the_entries_and_leaves_an_unsafe_one_empty(tmp_path):
    entries = [polib.POEntry(msgid=text, flags=["java-format"]) for text in ("het plan {0}", "het plan '{0}")]
    (tmp_path / "todo.po").write_text("\n".join([header(), *map(str, entries)]))
    result = run("translate", "--model", SYSTEM, "todo.po", cwd=tmp_path)
    assert [entry.msgstr for entry in polib.pofile(result.out)] == ["the plan {0}", ""]
    counts = dict(re.findall(r"(?m)^(\w+ \w+).* (\d+)$", result.err))
    assert counts == {"messages filled": "1", "of those": "0", "left empty": "1"}


def test_a_file_keeps_its_encoding_while_the_translations_fit():
    todo = (header(charset="ISO-8859-1") + '\nmsgid "het plan café"\nmsgstr ""\n').encode("latin-1")
    assert 'msgstr "the plan café"'.encode("latin-1") in filled(todo)
    with pytest.warns(rt.ReorderWarning, match="do not fit into ISO-8859-1"):
        done = filled(todo, rt.Translator(SYSTEM, glossary=["plan\tплан"]))
    assert done.decode().startswith(header())
    assert "план café" in done.decode()
    check_with_msgfmt(done)


def test_a_file_for_another_language_gets_a_warning():
    with pytest.warns(rt.ReorderWarning, match="the file is for de, but the system translates into en"):
        filled(header().replace("Language: en", "Language: de_AT").encode())


def test_a_broken_file_is_refused_and_nothing_is_written(tmp_path):
    (tmp_path / "todo.po").write_text(header() + '\nmsgid "het plan\nmsgstr ""\n')
    assert "todo.po:13: " in run("translate", "--model", SYSTEM, "todo.po", "-o", "done.po", cwd=tmp_path, status=1).err
    assert not (tmp_path / "done.po").exists()
