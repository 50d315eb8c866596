#include "kernel.h"

#ifdef __x86_64__
#include <cpuid.h>
#endif

// Whether this processor and its system can run the build for x86-64-v3.
KERNEL Int has_avx2(void) {
#ifdef __x86_64__
    const unsigned basic = bit_AVX | bit_FMA | bit_F16C | bit_MOVBE | bit_OSXSAVE;
    const unsigned extended = bit_AVX2 | bit_BMI | bit_BMI2;
    unsigned a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &c, &d) || (c & basic) != basic) return false;
    if (!__get_cpuid_count(7, 0, &a, &b, &c, &d) || (b & extended) != extended) return false;
    __asm__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    return (a & 6) == 6;  // the system saves the wide registers
#else
    return false;
#endif
}
