// Constants of the Sobolev embeddings.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/check/paper/embedding.hpp>

#pragma pop_macro("I")
