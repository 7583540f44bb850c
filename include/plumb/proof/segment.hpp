// The nodes and the pieces of a branch.
#pragma once

#include <plumb/proof/branch.hpp>
