// The options of the eigenvalue bounds.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/spectrum/eigenvalues.hpp>

#pragma pop_macro("I")
