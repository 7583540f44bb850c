// Another name of proof/diagram.hpp.
#pragma once

#include <plumb/proof/diagram.hpp>
