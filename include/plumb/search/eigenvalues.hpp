// Another name of spectrum/eigenvalues.hpp.
#pragma once

#include <plumb/spectrum/eigenvalues.hpp>
