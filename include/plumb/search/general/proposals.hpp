// Not trusted: the choices that check/general/proposals.hpp declares.
#pragma once

#include <plumb/approx/dense.hpp>
#include <plumb/search/general/cut.hpp>
#include <plumb/search/general/property_proposals.hpp>
#include <plumb/search/general/radii.hpp>
#include <plumb/search/general/rules.hpp>
