"""Word links: `0-0 1-2`, source first, one line for each sentence pair."""

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memchr
from libcpp.algorithm cimport sort, unique
from libcpp.string cimport string

from reordertools.base.formats._text cimport end_line, excerpt
from reordertools.base.formats.numbers cimport MAX_POSITION, append_int, read_int

from reordertools.base.formats.links import without_labels


def parse_links(block):
    """Sorted, without repeats. A possible link (`0?1`, `0p1`) counts as a link; a last score is ignored."""
    block, lengths = without_labels(block)
    cdef bytes data = block.data
    cdef const char* at = data
    cdef const char* end = at + len(data)
    cdef const char* token
    cdef int64_t source, target
    cdef Links links = Links(block)
    cdef bint scores_follow_links = False
    links.stated_lengths = lengths
    lone_score = None
    while at < end:
        if at[0] == b"\n":
            links.end_sentence(True)
            at += 1
        elif at[0] == b" " or at[0] == b"\t":
            at += 1
        else:
            token = at
            at = read_int(at, &source)
            target = -1
            if source >= 0 and at[0] in b"-?p":
                at = read_int(at + 1, &target)
            if target < 0 or at[0] not in b" \t\n":
                at = <const char*>memchr(token, b"\n", end - token)
                after_tab = token > <const char*>data and token[-1] == b"\t"
                _require_score(token, at, after_tab, links)
                if not after_tab and token[0] != b"|":
                    if links.links.size() > links.first.back():
                        scores_follow_links = True
                    elif lone_score is None:
                        lone_score = links.count(), excerpt(token, at - token)
            elif max(source, target) >= MAX_POSITION:
                raise block.error(links.count(), f"the link {excerpt(token, at - token)} is beyond any sentence")
            else:
                links.add(source, target)
    # Among lines of links and a score, a score alone is a pair without links. Elsewhere it is the wrong column.
    if lone_score and not scores_follow_links:
        line, score = lone_score
        raise block.error(line, f"{score} is a number, not links; links look like 0-0 1-2, source first")
    return links


cdef _require_score(const char* start, const char* end, bint own_column, Links links):
    rest = start[:end - start].strip()
    score = rest.removeprefix(b"|||").strip()
    try:
        float(score)
        # A bare whole number may be a link that was cut short.
        if own_column or not rest.isdigit():
            return
    except ValueError:
        pass
    token = (rest.split() or [start[:end - start]])[0]
    raise links.block.error(
        links.count(), f"{excerpt(token, len(token))} is not a link; links look like 0-0 1-2, source first"
    )


@cython.final
cdef class Links(BySentence):
    def __init__(self, block):
        self.block, self.stated_lengths = block, {}

    cdef int end_sentence(self, bint tidy) except -1:
        cdef size_t i, start = self.first.back()
        if tidy:
            for i in range(start + 1, self.links.size()):
                if not self.links[i - 1] < self.links[i]:
                    sort(self.links.begin() + start, self.links.end())
                    self.links.erase(unique(self.links.begin() + start, self.links.end()), self.links.end())
                    break
        self.first.push_back(self.links.size())
        return 0

    def __getitem__(self, Py_ssize_t line):
        if not 0 <= line < self.count():
            raise IndexError(line)
        return [(self.links[i].second, self.links[i].first) for i in range(self.first[line], self.first[line + 1])]

    def sorted(self):
        cdef Links tidy = Links(self.block)
        cdef Py_ssize_t line
        for line in range(self.count()):
            tidy.links.insert(
                tidy.links.end(), self.links.begin() + self.first[line], self.links.begin() + self.first[line + 1]
            )
            tidy.end_sentence(True)
        return tidy

    def to_bytes(self):
        cdef string out
        cdef Py_ssize_t line
        cdef size_t i
        for line in range(self.count()):
            for i in range(self.first[line], self.first[line + 1]):
                append_int(out, self.links[i].second)
                out.push_back(b"-")
                append_int(out, self.links[i].first)
                out.push_back(b" ")
            end_line(out)
        return out

    def require_within(self, source_lengths, target_lengths=None):
        """Raise an input error at the first link that points outside its sentence."""
        cdef vector[int] sources = source_lengths, targets
        cdef Py_ssize_t line
        cdef size_t i
        cdef int source, target
        cdef bint fit_swapped = True, fit_from_one = True
        if target_lengths is None:
            targets.assign(sources.size(), MAX_POSITION)
        else:
            targets = target_lengths
        if not <size_t>self.count() == sources.size() == targets.size():
            raise ValueError("links and sentences differ in number")
        for line, stated in self.stated_lengths.items():
            real = sources[line], stated[1] if target_lengths is None else targets[line]
            if stated != real:
                cause = f"the lengths {stated[0]}-{stated[1]} are not the text's {real[0]}-{real[1]}"
                raise self.block.error(line, f"{cause}; check that the links belong to this text, with the source first")
        fault = None
        for line in range(self.count()):
            for i in range(self.first[line], self.first[line + 1]):
                target, source = self.links[i].first, self.links[i].second
                fit_swapped &= target < sources[line] and source < targets[line]
                fit_from_one &= 1 <= source <= sources[line] and 1 <= target <= targets[line]
                if (source >= sources[line] or target >= targets[line]) and fault is None:
                    fault = line, source, target
        if fault is None:
            return
        line, source, target = fault
        sizes = f"{sources[line]} source"
        if target_lengths is not None:
            sizes += f" and {targets[line]} target"
        fixes = []
        if fit_from_one:
            fixes.append("the links would fit if counted from 1, so subtract 1 from each position")
        if fit_swapped:
            fixes.append("the links would fit swapped, so put the source first or swap the two texts")
        fix = "; or: ".join(fixes) or "check that the links belong to this text, tokenised the same way"
        raise self.block.error(line, f"the link {source}-{target} is out of range for {sizes} words; {fix}")
