from reordertools.translation.ngram.model._model import Model

class Search:
    def __init__(
        self,
        model: Model,
        distortion_limit: int,
        jump_limit: int,
        beam: int,
        list_size: int,
        threshold: float,
        options: int,
        keep_rivals: bool,
        budget: int,
    ) -> None: ...
