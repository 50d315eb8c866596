#pragma once

#include "kernel.h"

typedef struct { int32_t source, place, before, after, direction; } Grain;  // the columns in overlap.py
