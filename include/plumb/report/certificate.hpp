// Writing a certificate for a polynomial equation, and checking one of any kind.
#pragma once

#include <plumb/report/polynomial_certificate.hpp>
#include <plumb/search/branch.hpp>
#include <plumb/search/certificate.hpp>
#include <plumb/search/solution.hpp>
