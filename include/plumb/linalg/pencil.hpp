// Enclosures of the eigenvalues of symmetric definite pencils.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/approx/dense.hpp>
#include <plumb/matrix/pencil.hpp>

#pragma pop_macro("I")
