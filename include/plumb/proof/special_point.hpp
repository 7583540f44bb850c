// The proposal of a special point.
#pragma once

#include <plumb/proof/diagram.hpp>
