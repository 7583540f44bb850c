// Another name of proof/curve_uniqueness.hpp.
#pragma once

#include <plumb/proof/curve_uniqueness.hpp>
