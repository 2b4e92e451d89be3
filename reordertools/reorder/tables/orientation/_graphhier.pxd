from reordertools.reorder.tables.orientation._moses cimport Blocks, Orientations
from reordertools.reorder.tables.phrases._pairs cimport PhrasePairs


cdef int orient_for_decoder(PhrasePairs pairs, Blocks blocks, Orientations* found) except -1
