// Formulas and equations with exact constants.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/formula/formula.hpp>

#pragma pop_macro("I")
