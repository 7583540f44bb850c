// The type Progress, with which a long proof reports.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/core/workers.hpp>

#pragma pop_macro("I")
