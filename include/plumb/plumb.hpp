// All of plumb that needs only Eigen, MPFI, MPFR and GMP.
#pragma once

// <complex.h> defines the macro I, which is the name of the scalar here.
#pragma push_macro("I")
#undef I

#include <plumb/approx/continuation.hpp>
#include <plumb/approx/solution.hpp>
#include <plumb/equation/problem.hpp>
#include <plumb/interval/decimal.hpp>
#include <plumb/interval/interval.hpp>
#include <plumb/interval/mp_interval.hpp>
#include <plumb/proof/branch_search.hpp>
#include <plumb/proof/curve_uniqueness.hpp>
#include <plumb/proof/diagram.hpp>
#include <plumb/proof/many_solutions.hpp>
#include <plumb/proof/properties.hpp>
#include <plumb/proof/proved_solution.hpp>
#include <plumb/proof/signs.hpp>
#include <plumb/proof/uniqueness_search.hpp>
#include <plumb/report/csv.hpp>
#include <plumb/report/diagram.hpp>
#include <plumb/report/latex.hpp>
#include <plumb/report/many_solutions.hpp>
#include <plumb/report/properties.hpp>
#include <plumb/report/proved_solution.hpp>
#include <plumb/report/svg.hpp>
#include <plumb/report/tables.hpp>
#include <plumb/search/solution.hpp>
#include <plumb/series/norms.hpp>
#include <plumb/series/product.hpp>
#include <plumb/version.hpp>

#ifdef PLUMB_COMPILED
#include <plumb/compiled.hpp>
#endif

#pragma pop_macro("I")
