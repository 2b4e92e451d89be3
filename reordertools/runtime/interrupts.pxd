from cpython.exc cimport PyErr_CheckSignals


cdef inline int allow_interrupt(size_t step) except -1:
    """For a loop whose steps are so short that looking for Ctrl-C at each would slow it."""
    return 0 if step % 64 else PyErr_CheckSignals()
