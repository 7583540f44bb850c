// Another name of proof/branch_search.hpp.
#pragma once

#include <plumb/proof/branch_search.hpp>
