/* What the listings on the protocol pages take for granted. */
#include "link.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#define clamp(x, low, high) max(low, min(x, high))
#define counters line.counters

#define outer_loop (aids & 1)
#define predictor (aids & 2)
#define fade_limit (aids & 4)
#define fast_admission (aids & 8)
#define adaptive_handoff (aids & 16)
#define look_ahead (aids & 32)
#define feedback (aids & 64)

static int aids, RISE[321];

static void fill_rise(void) {
    for (int i = 0; i <= 320; i++) RISE[i] = lround(160000 * log10(1 + pow(10, -0.0128 * i)));
}

static int load_bits(int margin) { return (clamp(margin, -8000, 23750) + 8000) / 250; }
