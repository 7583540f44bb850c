// The sign of a proved solution, and the number of its nodal domains.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/check/signs/signs.hpp>
#include <plumb/proof/proved_solution.hpp>
#include <plumb/proof/solution.hpp>

#pragma pop_macro("I")
