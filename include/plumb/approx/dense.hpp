// Not trusted: the definitions of the functions that matrix/proposals.hpp declares.
#pragma once

#include <plumb/approx/dense/diagonalise.hpp>
#include <plumb/approx/dense/inverse.hpp>
#include <plumb/approx/dense/legendre.hpp>
