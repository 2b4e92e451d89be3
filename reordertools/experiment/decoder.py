"""What an experiment needs of a decoder. `ngram_steps.py` and `moses_steps.py` each give it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence

from reordertools.experiment.settings import Settings
from reordertools.experiment.sources import Source
from reordertools.experiment.variants import Variant
from reordertools.system.folder import Description
from reordertools.workfolder.steps import Input, Step


class DecoderSteps(ABC):
    name: str  # of its folder

    def __init__(self, settings: Settings) -> None:
        self._settings = settings

    def shared_steps(self, sources: Sequence[Source]) -> Iterable[Step]:
        """The steps whose results several variants use."""
        return ()

    @abstractmethod
    def training_steps(self, variant: Variant, earlier: Sequence[Variant]) -> Iterable[Step]:
        """The steps that train a variant, and tune it once for each run. They may reuse the work of `earlier` ones."""

    @abstractmethod
    def source_tokens(self, source: Source, part: str) -> Input:
        """The file that the decoder can translate as it is."""

    @abstractmethod
    def target_tokens(self, part: str) -> Input:
        """The reference, spelt as the decoder writes its tokens."""

    @abstractmethod
    def with_decoder(self, step: Step, variant: Variant, run: int, is_new_text: bool) -> Step:
        """The step with the argument `open_decoder`, for a tuned model. Text is new unless it is `source_tokens`."""

    @abstractmethod
    def trained(self, variant: Variant) -> list[Input]:
        """The files of a variant's model before tuning."""

    @abstractmethod
    def copier(self, variant: Variant, run: int) -> Callable[[Sequence[str], str], None]:
        """A partial call that copies a `trained` model, with this tuning's weights, into the kept system's folder."""

    def described(self, system: Description, target_text: str) -> Description:
        """A kept system's description, with what it must say of this decoder."""
        return system
