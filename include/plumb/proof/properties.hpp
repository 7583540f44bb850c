// Enclosures, eigenvalues and stability of a proved solution: docs/enclosures.md and docs/stability.md.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/check/general/properties.hpp>
#include <plumb/proof/proved_solution.hpp>

#pragma pop_macro("I")
