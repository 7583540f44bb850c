// Bounds for the defect of an approximate solution of a polynomial equation.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/check/paper/defect.hpp>
#include <plumb/proof/candidate.hpp>

#pragma pop_macro("I")
