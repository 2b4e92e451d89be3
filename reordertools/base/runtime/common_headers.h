// What nearly every kernel includes. setup.py compiles it once, since reading it takes a quarter of a kernel's time.
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <ios>
#include <mutex>
#include <queue>
#include <stdexcept>
#include <string>
#include <typeinfo>
#include <vector>

// Cython marks the code that runs only on import. It is long, and not worth the optimiser's time.
#ifndef __clang__
#define CYTHON_SMALL_CODE __attribute__((cold, optimize("O0")))
#endif
