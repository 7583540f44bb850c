// Another name of proof/uniqueness_search.hpp.
#pragma once

#include <plumb/proof/uniqueness_search.hpp>
