// The calls for one solution of a polynomial equation.
#pragma once

#include <plumb/proof/sobolev.hpp>
#include <plumb/proof/solution.hpp>
