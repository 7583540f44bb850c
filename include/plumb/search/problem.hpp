// Another name of proof/proved_solution.hpp.
#pragma once

#include <plumb/proof/proved_solution.hpp>
