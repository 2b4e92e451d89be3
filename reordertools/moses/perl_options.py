"""A Perl script's command line, read as its own Getopt::Long would read it."""

import re
from collections.abc import Collection, Iterator, Sequence

from reordertools.errors import OptionError, did_you_mean, warn

_DECLARATION = re.compile(r"""['"]([\w-]+)(?:([=:])[si](?:\{(\d+)\})?)?['"]\s*=>\s*\\[$@]""")
_OPTION = re.compile(r"(?:--|-|\+)(.+)", re.DOTALL)


class PerlOptions:
    """Options under their full names, each with its values, in the order given."""

    def __init__(self, script: str, arguments: Sequence[str]) -> None:
        self._declared = {name: (kind, int(count or 1)) for name, kind, count in _DECLARATION.findall(script)}
        self.given = list(self._parse(list(arguments)))

    def all(self, name: str) -> list[str]:
        return [value for option, values in self.given if option == name for value in values]

    def get(self, name: str, default: str = "") -> str:
        return (self.all(name) or [default])[-1]

    def has(self, name: str) -> bool:
        return any(option == name for option, _ in self.given)

    def require_one_value(self, names: Collection[str]) -> None:
        for name in names:
            if len(values := dict.fromkeys(self.all(name))) > 1:
                raise OptionError(f"-{name} is given as {' and as '.join(values)}, but only one can be used")

    def forget(self, names: Collection[str], values: Collection[str]) -> list[str]:
        """Take back each of these options whose last value is one of `values`. Returns their names."""
        forgotten = [name for name in names if self.all(name) and self.get(name) in values]
        self.given = [option for option in self.given if option[0] not in forgotten]
        return forgotten

    def _parse(self, rest: list[str]) -> Iterator[tuple[str, list[str]]]:
        while rest:
            argument = rest.pop(0)
            if argument == "--" or not (option := _OPTION.fullmatch(argument)):
                for stray in rest if argument == "--" else [argument]:
                    warn(f"{stray!r} is no option and no option's value, so it is passed over, as in train-model.perl")
                rest = [] if argument == "--" else rest
                continue
            written, equals, value = option[1].partition("=")
            written = written.lower()
            names = [written] if written in self._declared else [n for n in self._declared if n.startswith(written)]
            if len(names) != 1:
                guess = did_you_mean(f"-{written}", (f"-{name}" for name in self._declared))
                raise OptionError(f"{argument!r} is not an option of train-model.perl, or is too short to tell{guess}")
            kind, count = self._declared[names[0]]
            if equals and not kind:
                raise OptionError(f"-{names[0]} takes no value")
            values = [value] if equals else []
            if not kind or (kind == ":" and not equals and (not rest or rest[0].startswith("-"))):
                count = 0
            while len(values) < count:
                if not rest:
                    raise OptionError(f"{argument} needs a value")
                values.append(rest.pop(0))
            yield names[0], values
