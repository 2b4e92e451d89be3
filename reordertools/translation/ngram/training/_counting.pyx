"""Counting and numbering a corpus's tuples, with only one chunk's tuples in memory at a time.

In: each chunk's tuples. Out: one sorted run of all distinct tuples, and the corpus as their numbers.

A chunk numbers its own tuples, and writes them as a run whose keys end in the chunk's number. Merging the runs gives
each tuple its rank among all, and a row for each chunk that has it. Those rows, sorted, renumber the chunks:

    chunk 0   b|y a|x b|y   is  3 4 3        a|x  3     in chunk 0 as 4                      chunk 0   4 3 4
    chunk 1   b|y           is  3            b|y  4     in chunk 0 as 3, in chunk 1 as 3     chunk 1   4
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memset
from libcpp.algorithm cimport sort
from libcpp.string cimport string
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from reordertools.base.formats._text cimport Sentences
from reordertools.base.formats._vocabulary cimport Vocabulary
from reordertools.text.lm._automaton cimport END, FIRST_WORD
from reordertools.translation.ngram.model.records cimport GAPS, LONGEST_TUPLE, NUMBER, WIDTH, Phrase, target_in
from reordertools.reorder.tuples._tuples cimport Tuples
from reordertools.reorder.tables.orientation._rule cimport COUNTS, NEXT, ORIENTATIONS, PREVIOUS, Span, orientation_of
from reordertools.base.runtime.hashing cimport hash_bytes
from reordertools.base.runtime.vectors cimport bytes_of
from reordertools.base.sorting._rows cimport Rows
from reordertools.base.sorting._runs cimport Merge, RunEncoder
from reordertools.base.sorting.counts cimport Count

RECORD_WIDTH = WIDTH

cdef enum:
    CHUNK_BYTES = 4  # at the end of a chunk's keys

cdef struct Seen:
    uint32_t orientations[COUNTS]
    uint64_t gaps


@cython.final
cdef class ChunkTuples:
    cdef Vocabulary keys
    cdef vector[Seen] seen
    cdef vector[uint32_t] text
    cdef string key

    def __init__(self):
        self.keys = Vocabulary()

    def add(self, Tuples tuples not None):
        cdef Py_ssize_t line
        for line in range(len(tuples)):
            self._add_sentence(tuples, line)

    cdef int _add_sentence(self, Tuples tuples, Py_ssize_t line) except -1:
        cdef Span before = Span(-1, -1), span
        cdef int number, previous = -1, way, words, length = tuples.source.length(line)
        cdef const int* positions
        cdef size_t index
        for index in range(tuples.first[line], tuples.first[line + 1]):
            number = self._number(tuples, line, index)
            self.text.push_back(FIRST_WORD + number)
            words = tuples.source_at[index + 1] - tuples.source_at[index]
            if not words:
                continue
            positions = &tuples.source_order.positions[tuples.source_at[index]]
            span = Span(positions[0], positions[words - 1])
            way = orientation_of(before, span)
            self.seen[number].orientations[PREVIOUS + way] += 1
            self.seen[number].gaps |= _gaps(positions, words) if words <= LONGEST_TUPLE else 0
            if previous >= 0:
                self.seen[previous].orientations[NEXT + way] += 1
            before, previous = span, number
        if previous >= 0:
            self.seen[previous].orientations[NEXT + <int>orientation_of(before, Span(length, length))] += 1
        self.text.push_back(END)
        return 0

    cdef int _number(self, Tuples tuples, Py_ssize_t line, size_t index) except -1:
        cdef size_t i
        cdef int position
        self.key.clear()
        for i in range(tuples.source_at[index], tuples.source_at[index + 1]):
            _append_word(self.key, tuples.source, line, tuples.source_order.positions[i])
        self.key.push_back(0)
        for position in range(tuples.target_start(line, index), tuples.target_end[index]):
            _append_word(self.key, tuples.target, line, position)
        self.key.push_back(0)
        cdef int number = self.keys.add(self.key.data(), self.key.size())
        self.seen.resize(self.keys.count())
        return number

    def write(self, RunEncoder run not None, uint32_t chunk):
        """Write the chunk's tuples to `run`, sorted.

        Returns the chunk's text in its own tuple numbers, with END after each sentence.
        """
        cdef vector[pair[string, uint32_t]] keys = vector[pair[string, uint32_t]](self.keys.count())
        cdef string ending = chunk.to_bytes(CHUNK_BYTES)
        cdef Count record[WIDTH]
        cdef size_t i, column
        for i in range(keys.size()):
            keys[i].first.append(self.keys.word(i), self.keys.size(i)).append(ending)
            keys[i].second = i
        sort(keys.begin(), keys.end())
        for i in range(keys.size()):
            for column in range(COUNTS):
                record[column] = self.seen[keys[i].second].orientations[column]
            record[GAPS], record[NUMBER] = self.seen[keys[i].second].gaps, FIRST_WORD + keys[i].second
            run.add(keys[i].first.data(), keys[i].first.size(), record)
        return bytes_of(self.text)


cdef inline int _append_word(string& key, Sentences sentences, Py_ssize_t line, int position) except -1:
    cdef size_t token = sentences.first[line] + position
    key.append(sentences.token(token), sentences.size(token) + 1)
    return 0


cdef inline uint64_t _gaps(const int* positions, int words) noexcept:
    cdef uint64_t gaps = 0
    cdef int word
    for word in range(1, words):
        gaps |= <uint64_t>(positions[word] > positions[word - 1] + 1) << word
    return gaps


def join_chunks(Merge records not None, RunEncoder run not None, Rows renumbering not None, Rows by_target not None):
    """Write each tuple once to `run`, and return the whole corpus's count for each orientation.

    `renumbering` gets the rows (chunk, the chunk's number, the number). `by_target` gets (a hash of the target words
    in two columns, the number, the times seen).
    """
    cdef vector[uint64_t] overall = vector[uint64_t](COUNTS)
    cdef Count record[WIDTH]
    cdef uint32_t row[4]
    cdef uint32_t number = FIRST_WORD
    cdef string key
    cdef Phrase target
    cdef uint64_t hashed
    cdef int column
    cdef bint has_record = records.advance()
    while has_record:
        key.assign(records.key, records.size - CHUNK_BYTES)
        memset(record, 0, sizeof(record))
        while True:
            for column in range(COUNTS):
                record[column] += records.counts[column]
                overall[column] += records.counts[column]
            record[GAPS] |= records.counts[GAPS]
            row[0], row[1], row[2] = _chunk_in(records.key + key.size()), records.counts[NUMBER], number
            renumbering.add(row)
            has_record = records.advance()
            if not has_record or records.shared < key.size():
                break
        record[NUMBER] = number
        run.add(key.data(), key.size(), record)
        target = target_in(key.data())
        hashed = hash_bytes(target.text, target.size)
        row[0], row[1], row[2], row[3] = hashed >> 32, <uint32_t>hashed, number, 0
        for column in range(PREVIOUS, PREVIOUS + ORIENTATIONS):
            row[3] += record[column]
        by_target.add(row)
        number += 1
    return overall


cdef inline uint32_t _chunk_in(const char* ending) noexcept:
    cdef uint32_t chunk = 0
    cdef int i
    for i in range(CHUNK_BYTES):
        chunk = chunk << 8 | <unsigned char>ending[i]
    return chunk


def sum_by_target(Rows by_target not None, Rows totals not None):
    """`totals` gets the rows (a tuple's number, the times that its target words were seen in any tuple)."""
    cdef const uint32_t* row = by_target.next()
    cdef vector[uint32_t] numbers
    cdef uint32_t total[2]
    cdef uint32_t high, low, number
    while row:
        PyErr_CheckSignals()
        high, low, total[1] = row[0], row[1], 0
        numbers.clear()
        while row and row[0] == high and row[1] == low:
            numbers.push_back(row[2])
            total[1] += row[3]
            row = by_target.next()
        for number in numbers:
            total[0] = number
            totals.add(total)


def renumbered(texts, Rows renumbering not None):
    """`texts` are what the chunks' `write` returned, in order."""
    cdef const uint32_t* row = renumbering.next()
    cdef const uint32_t* old
    cdef vector[uint32_t] numbers, new
    cdef bytes text
    cdef uint32_t chunk
    cdef size_t i
    for chunk, text in enumerate(texts):
        numbers.assign(FIRST_WORD, END)
        while row and row[0] == chunk:
            numbers.push_back(row[2])
            row = renumbering.next()
        old = <const uint32_t*><const char*>text
        new.resize(len(text) // sizeof(uint32_t))
        for i in range(new.size()):
            new[i] = numbers.at(old[i])
        yield bytes_of(new)
