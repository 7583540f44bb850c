// Theorem 3.1 and Corollary 3.1 on bare numbers, for any basis.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/approx/dense.hpp>
#include <plumb/check/paper/existence.hpp>
#include <plumb/search/paper/choices.hpp>

#pragma pop_macro("I")
