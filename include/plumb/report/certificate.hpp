// Writing a certificate, and checking one.
#pragma once

#pragma push_macro("I")
#undef I

#include <plumb/report/polynomial_certificate.hpp>
#include <plumb/report/problem_certificate.hpp>
#include <plumb/search/branch.hpp>
#include <plumb/search/certificate.hpp>
#include <plumb/search/solution.hpp>

#pragma pop_macro("I")
