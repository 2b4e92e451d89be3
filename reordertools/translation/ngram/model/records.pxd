# A tuple in a sorted run. Its key is each side's words, with a space after each word and a zero byte after each side:
#
#     "neemt aan \0adopts \0"
#
# So in key order, the tuples of a source phrase are together, and come just before those of the phrases that it starts.

from libc.string cimport strlen

from reordertools.reorder.tables.orientation._rule cimport COUNTS

cdef enum:
    MASK_BITS = 64      # of a mask that has a bit for each source word
    LONGEST_TUPLE = 60  # in source words

# The record's numbers, after the tuple's count for each orientation.
cdef enum:
    GAPS = COUNTS  # bit n: it was seen with other words before source word n
    NUMBER         # its word in the tuple language model
    WIDTH

# Words, each with a space after it.
cdef struct Phrase:
    const char* text
    size_t size


cdef inline Phrase source_in(const char* key) noexcept:
    return Phrase(key, strlen(key))


cdef inline Phrase target_in(const char* key) noexcept:
    return source_in(key + strlen(key) + 1)


cdef inline Phrase next_word(Phrase* words) noexcept:
    """Takes the first word off, and returns it without its space."""
    cdef Phrase word = Phrase(words.text, 0)
    while word.text[word.size] != b" ":
        word.size += 1
    words[0] = Phrase(words.text + word.size + 1, words.size - word.size - 1)
    return word
