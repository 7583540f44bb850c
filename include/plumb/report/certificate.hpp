// Writing a certificate, and checking one.
#pragma once

#pragma push_macro("I")
#undef I

#include <plumb/proof/branch_search.hpp>
#include <plumb/proof/certificate.hpp>
#include <plumb/report/polynomial_certificate.hpp>
#include <plumb/report/problem_certificate.hpp>
#include <plumb/report/properties_certificate.hpp>
#include <plumb/search/solution.hpp>

#pragma pop_macro("I")
