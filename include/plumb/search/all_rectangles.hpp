// Another name of proof/all_rectangles.hpp.
#pragma once

#include <plumb/proof/all_rectangles.hpp>
