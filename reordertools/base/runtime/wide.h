// Runs a kernel's function with AVX2's instructions if the processor has them, so that one build suits any x86-64.
//
//     wide(score_pairs(left, right))
//
// The compiler makes a second copy of the call, with all of its module's code that the call reaches. Both copies do
// the same arithmetic in the same order, so they give the same bits. The function must be `noexcept` and return an
// int, for Cython to take the call as an argument.
#pragma once

#include <cstdlib>

#if defined(__x86_64__)

namespace reordertools {

// The tests set this variable, to run the plain copies too.
static const bool kIsWide =
    !std::getenv("REORDERTOOLS_NO_AVX2") && (__builtin_cpu_init(), __builtin_cpu_supports("avx2"));

template <class Call>
__attribute__((target("avx2"), flatten)) int with_avx2(Call call) {
    return call();
}

}  // namespace reordertools

#define REORDERTOOLS_WIDE(call) (reordertools::kIsWide ? reordertools::with_avx2([&] { return call; }) : (call))

#else

#define REORDERTOOLS_WIDE(call) (call)

#endif
