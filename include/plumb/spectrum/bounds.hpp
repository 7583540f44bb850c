// The bounds of Rayleigh-Ritz and of Lehmann-Goerisch, from Gram matrices in any basis.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/approx/dense.hpp>
#include <plumb/check/spectrum/bounds.hpp>

#pragma pop_macro("I")
