"""The language models' part of the search: their scores for what each hypothesis of a group has just added.

In: hypotheses, each with its last option and the history before it. Out: their new histories and scores.

The models answer faster in batches. So all the tuples are scored first, then all the first words, and so on:

    hypothesis   tuple                  first word   second word
        1        aanpakken|tackle       tackle
        2        aanpakken|deal_with    deal         with
"""

cimport cython
from libc.math cimport fabs

from reordertools.text.lm._automaton cimport END, NO_CONTEXT, START, question_of
from reordertools.translation.ngram.search._options cimport Option


@cython.final
cdef class LanguageModels:
    """With the weights that the model has now."""

    def __init__(self, Model model not None):
        self.model = model
        self.tuple_weight, self.target_weight = model.weight("TupleLM"), model.weight("TargetLM")
        self.class_weight, self.mono_weight = model.weight("ClassLM"), model.weight("MonoLM")

    cdef double total_weight(self) noexcept:
        return fabs(self.tuple_weight) + fabs(self.target_weight + self.mono_weight) + fabs(self.class_weight)

    cdef History start(self) noexcept:
        return History(
            tuples=self.model.tuple_lm.start,
            words=self.model.target_lm.start,
            classes=self.model.class_lm.start,
            mono=self.model.mono_lm.start if self.mono_weight else NO_CONTEXT,
            last_class=START,
        )

    cdef int score(self, vector[Hypothesis]& hypotheses, Options options) except -1:
        cdef const Option* option
        cdef size_t i, count = hypotheses.size(), left = 0
        if self.steps.size() < count:
            self.unscored.resize(count)
            self.steps.resize(count)
            self.class_steps.resize(count)
            self.mono_steps.resize(count)
        cdef Step* steps = self.steps.data()
        cdef Unscored* unscored = self.unscored.data()
        for i in range(count):
            option = &options.options[hypotheses[i].arc.label]
            steps[i].question = question_of(hypotheses[i].history.tuples, option.token)
            unscored[left].hypothesis = &hypotheses[i]
            unscored[left].first, unscored[left].end = option.first, option.first + option.count
            left += option.count > 0
        self.model.tuple_lm.answer_all(steps, count)
        for i in range(count):
            hypotheses[i].history.tuples = steps[i].state
            hypotheses[i].arc.score += self.tuple_weight * steps[i].score
        while left:
            left = self._score_next_words(left, options)
        return 0

    cdef size_t _score_next_words(self, size_t count, Options options) except? 0:
        """Returns how many hypotheses have more words."""
        cdef Unscored* unscored = self.unscored.data()
        cdef Step* words = self.steps.data()
        cdef Step* classes = self.class_steps.data()
        cdef Step* monos = self.mono_steps.data()
        cdef bint has_classes = self.class_weight != 0, has_mono = self.mono_weight != 0
        cdef Hypothesis* one
        cdef size_t i, left = 0
        cdef int first, end
        for i in range(count):
            one, first = unscored[i].hypothesis, unscored[i].first
            one.history.last_class = options.targets[first].group
            words[i].question = question_of(one.history.words, options.targets[first].word)
            classes[i].question = question_of(one.history.classes, one.history.last_class)
            if has_mono:
                monos[i].question = question_of(one.history.mono, options.mono_targets[first])
        self.model.target_lm.answer_all(words, count)
        if has_classes:
            self.model.class_lm.answer_all(classes, count)
        if has_mono:
            self.model.mono_lm.answer_all(monos, count)
        for i in range(count):
            one, first, end = unscored[i].hypothesis, unscored[i].first + 1, unscored[i].end
            one.history.words = words[i].state
            one.arc.score += self.target_weight * words[i].score
            if has_classes:
                one.history.classes = classes[i].state
                one.arc.score += self.class_weight * classes[i].score
            if has_mono:
                one.history.mono = monos[i].state
                one.arc.score += self.mono_weight * monos[i].score
            unscored[left].hypothesis, unscored[left].first, unscored[left].end = one, first, end
            left += first < end
        return left

    cdef int add_ending(self, Hypothesis* last) except -1:
        """Add each model's `</s>` to the total."""
        cdef History history = last.history
        self.model.tuple_lm.advance(&history.tuples, END, self.tuple_weight, &last.total)
        self.model.target_lm.advance(&history.words, END, self.target_weight, &last.total)
        if self.mono_weight:
            self.model.mono_lm.advance(&history.mono, END, self.mono_weight, &last.total)
        return self.model.class_lm.advance(&history.classes, END, self.class_weight, &last.total)
