// Writing the certificate of a polynomial equation.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/report/polynomial_certificate.hpp>

#pragma pop_macro("I")
