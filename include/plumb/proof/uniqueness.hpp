// Corollary 2.2: one positive solution for every λ, from a proved branch.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/check/paper/uniqueness.hpp>
#include <plumb/proof/branch.hpp>

#pragma pop_macro("I")
