"""Reading CoNLL-U and CoNLL-X trees. A sentence with no words, or only a stand-in, is an empty line of text."""

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memchr, memcmp

from reordertools.base.formats._orders cimport Orders
from reordertools.base.formats._text cimport excerpt
from reordertools.base.formats.numbers cimport read_int

cdef int64_t MAX_WORDS = 100_000
# CoNLL-U allows no sentence without words.
STAND_IN_WORD = "1\t_\t_\tX\t_\t_\t0\troot\t_\tEmptyLine=Yes"
cdef bytes _STAND_IN_LINE = f"{STAND_IN_WORD}\n".encode()

cdef enum:
    FORM = 1
    TAG = 3
    HEAD = 6
    RELATION = 7
    COLUMNS_READ = 8

cdef struct Word:
    Node node
    int line, token, depth


cdef inline bint _is_blank(const char* at) noexcept:
    while at[0] in b" \t\r":
        at += 1
    return at[0] == b"\n"


cdef inline bint _starts(const char* at, const char* end, const char* prefix, Py_ssize_t size) noexcept:
    return end - at >= size and memcmp(at, prefix, size) == 0


cdef inline bint _opens_sentence(const char* at, const char* end) noexcept:
    return at[0] != b"#" or not (
        _starts(at, end, "# newdoc", 8) or _starts(at, end, "# newpar", 8) or _starts(at, end, "# global", 8)
    )


def scan_sentences(bytes data, Py_ssize_t most, bint is_last):
    """(sentences, lines) for up to `most` complete sentences at the start of whole lines."""
    cdef const char* at = data
    cdef const char* end = at + len(data)
    cdef Py_ssize_t sentences = 0, lines = 0, complete = 0
    cdef bint inside = False
    while at < end and sentences < most:
        lines += 1
        if not _is_blank(at):
            inside = inside or _opens_sentence(at, end)
        elif inside:
            sentences, complete, inside = sentences + 1, lines, False
        at = <const char*>memchr(at, b"\n", end - at) + 1
    return (sentences + 1, lines) if inside and is_last else (sentences, complete)


def parse_trees(block, bint needs_heads=True):
    """Unless it `needs_heads`, a word without one is read as a root."""
    return _Parser(block, needs_heads).parse()


@cython.final
cdef class _Parser:
    cdef object block
    cdef Trees trees
    cdef const char* text
    cdef vector[Word] words
    cdef vector[int] path, depths
    cdef int64_t token_end  # the last word of the multiword token being read
    cdef int token_line
    cdef bint needs_heads

    def __init__(self, block, bint needs_heads):
        self.block, self.needs_heads = block, needs_heads
        self.trees = Trees(block.data)
        self.text = self.trees.data

    def parse(self):
        cdef const char* at = self.text
        cdef const char* end = at + len(self.trees.data)
        cdef const char* line_end
        cdef int line = 0
        cdef uint32_t begin = 0
        cdef bint inside = False
        first_lines = []
        while at < end:
            line_end = <const char*>memchr(at, b"\n", end - at)
            if _is_blank(at):
                if inside:
                    self._end_sentence(begin, at - self.text)
                    begin, inside = at - self.text, False
            else:
                if not inside and _opens_sentence(at, end):
                    inside = True
                    first_lines.append(self.block.numbers[line])
                if at[0] != b"#" and not _starts(at, end, _STAND_IN_LINE, len(_STAND_IN_LINE)):
                    self._row(at, line_end, line)
            at = line_end + 1
            line += 1
        if inside:
            self._end_sentence(begin, end - self.text)
        self.trees.sentences.block = self.block._replace(numbers=first_lines, data=b"")
        return self.trees

    cdef int _row(self, const char* row, const char* end, int line) except -1:
        cdef const char* column[COLUMNS_READ + 1]
        cdef const char* at = row
        cdef int found = 1
        cdef int64_t number, last = -1, head, expected = self.words.size() + 1
        cdef Word word
        column[0] = row
        while at <= end and found <= COLUMNS_READ:
            if at[0] == b"\t" or at == end:
                column[found] = at + 1
                found += 1
            at += 1
        if found <= COLUMNS_READ:
            raise self.block.error(
                line,
                f"a CoNLL-U line has 10 columns between tabs, and this has {found - 1}; "
                "plain text must be parsed first (reorder-parse, or --lang)",
            )
        at = read_int(row, &number)
        if number >= 0 and at[0] == b"." and read_int(at + 1, &last)[0] == b"\t" and last >= 0:
            return 0  # an empty node is not in the text
        cdef bint multiword = at[0] == b"-"
        if multiword:
            at = read_int(at + 1, &last)
        if at[0] != b"\t" or number != expected or (multiword and (last < number or self.token_end >= number)):
            fix = "put a blank line between sentences" if number == 1 < expected else "number words 1, 2, 3, ..."
            raise self.block.error(
                line, f"the ID is {excerpt(row, column[1] - row - 1)} where word {expected} should come; {fix}"
            )
        if number > MAX_WORDS:
            raise self.block.error(line, f"the sentence is over the limit of {MAX_WORDS:,} words; split it")
        if self.token_end < number:
            self._token(row, column[FORM], column[FORM + 1] - 1, line)
        if multiword:
            self.token_end, self.token_line = last, line
            return 0
        if not self.needs_heads and _starts(column[HEAD], end, "_\t", 2):
            head = 0
        elif read_int(column[HEAD], &head)[0] != b"\t" or not 0 <= head < 1 << 30:
            raise self.block.error(
                line,
                f"the head {excerpt(column[HEAD], column[HEAD + 1] - column[HEAD] - 1)} is not a word's number; "
                "give the file to reorder-parse first",
            )
        at = column[RELATION]
        word.node.head = head - 1
        word.node.word_row = row - self.text
        word.node.punctuation = _starts(column[TAG], end, "PUNCT\t", 6)
        word.node.function = (_starts(at, end, "case", 4) or _starts(at, end, "mark", 4)) and at[4] in b"\t:\n"
        word.line, word.depth = line, 0
        word.token = self.trees.nodes.size() - 1 - self.trees.first.back()
        self.words.push_back(word)
        return 0

    cdef int _token(self, const char* row, const char* form, const char* end, int line) except -1:
        cdef Node node = Node(-1, self.trees.sentences.add_tokens(form, end), row - self.text, 0, False, False)
        if not node.width:
            raise self.block.error(line, "the form is empty; give every word a form")
        self.trees.nodes.push_back(node)
        return 0

    cdef int _end_sentence(self, uint32_t begin, uint32_t end) except -1:
        cdef Node* nodes = self.trees.nodes.data() + self.trees.first.back()
        cdef Word word
        cdef Node* node
        if self.token_end > <int64_t>self.words.size():
            raise self.block.error(self.token_line, "the multiword token runs past the last word; fix its range")
        self._measure_depths()
        self.depths.assign(self.words.size(), 1 << 30)
        for word in self.words:
            if word.depth < self.depths[word.token]:
                self.depths[word.token] = word.depth
                node = &nodes[word.token]
                node.head = -1 if word.node.head < 0 else self.words[word.node.head].token
                node.word_row = word.node.word_row
                node.punctuation, node.function = word.node.punctuation, word.node.function
        self.trees.first.push_back(self.trees.nodes.size())
        self.trees.begin.push_back(begin)
        self.trees.end.push_back(end)
        self.trees.sentences.end_sentence()
        self.words.clear()
        self.token_end = 0
        return 0

    cdef int _measure_depths(self) except -1:
        cdef int count = self.words.size(), start, at, depth
        cdef Word* words = self.words.data()
        for start in range(count):
            at = start
            while at >= 0 and words[at].depth == 0:
                if words[at].node.head >= count:
                    raise self.block.error(
                        words[at].line,
                        f"the head {words[at].node.head + 1} is beyond the sentence's {count} words; fix the tree",
                    )
                words[at].depth = -1
                self.path.push_back(at)
                at = words[at].node.head
            depth = 0 if at < 0 else words[at].depth
            if depth < 0:
                raise self.block.error(
                    words[at].line, f"the tree has a cycle through word {at + 1}; heads must lead to 0"
                )
            while not self.path.empty():
                depth += 1
                words[self.path.back()].depth = depth
                self.path.pop_back()
        return 0


@cython.final
cdef class Trees(BySentence):
    def __init__(self, bytes data):
        self.data = data
        self.sentences = Sentences(None)

    def lines(self, size_t sentence):
        return self.data[self.begin.at(sentence):self.end.at(sentence)].decode().split("\n")[:-1]

    def tokens(self, size_t sentence):
        """(form, head, the columns of the highest word) for each token."""
        cdef Node node
        cdef size_t i
        tokens = []
        for i in range(self.first.at(sentence), self.first.at(sentence + 1)):
            node = self.nodes[i]
            columns = _columns(self.data, node.word_row)
            form = columns[FORM] if node.form_row == node.word_row else _columns(self.data, node.form_row)[FORM]
            tokens.append((form, node.head, columns))
        return tokens

    def in_text(self, Orders orders not None):
        """Orders of nodes as orders of the text's tokens. They differ where a form has spaces."""
        if self.sentences.start.size() - 1 == self.nodes.size():
            return orders
        cdef Py_ssize_t sentence
        widened = []
        for sentence in range(self.count()):
            starts = [0]
            for i in range(self.first[sentence], self.first[sentence + 1]):
                starts.append(starts[len(starts) - 1] + self.nodes[i].width)
            widened.append([at for node in orders[sentence] for at in range(starts[node], starts[node + 1])])
        return Orders(widened)


cdef list _columns(bytes data, Py_ssize_t row):
    return data[row:data.index(b"\n", row)].decode().split("\t")
