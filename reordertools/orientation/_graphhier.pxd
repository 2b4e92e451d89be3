from reordertools.orientation._moses cimport Blocks, Orientations
from reordertools.orientation._phrases cimport PhrasePairs


cdef int orient_for_decoder(PhrasePairs pairs, Blocks blocks, Orientations* found) except -1
