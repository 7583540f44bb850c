// All of the paper's method, and nothing of the general one: polynomial equations on a rectangle, their
// branches, uniqueness, reports and certificates. It compiles sooner than plumb.hpp.
#pragma once

// <complex.h> defines the macro I, which is the name of the scalar here.
#pragma push_macro("I")
#undef I

#include <plumb/approx/continuation.hpp>
#include <plumb/interval/decimal.hpp>
#include <plumb/interval/mp_interval.hpp>
#include <plumb/proof/paper_certificate.hpp>
#include <plumb/proof/sobolev.hpp>
#include <plumb/proof/uniqueness_search.hpp>
#include <plumb/report/latex.hpp>
#include <plumb/report/polynomial_certificate.hpp>
#include <plumb/report/svg.hpp>
#include <plumb/report/tables.hpp>
#include <plumb/series/norms.hpp>
#include <plumb/series/product.hpp>
#include <plumb/version.hpp>

// The list of what plumb::compiled holds names both methods.
#ifdef PLUMB_COMPILED
#include <plumb/compiled.hpp>
#endif

#pragma pop_macro("I")
