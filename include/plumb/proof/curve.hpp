// The nodes of a curve.
#pragma once

#include <plumb/proof/diagram.hpp>
