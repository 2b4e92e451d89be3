from cpython.exc cimport PyErr_CheckSignals


cdef inline int allow_interrupt(size_t step) except -1:
    """Look for Ctrl-C at every 64th step, for loops whose steps are too short to look at each."""
    return 0 if step % 64 else PyErr_CheckSignals()
