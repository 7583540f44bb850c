// A way to put off the compiling of a function.
#pragma once

#pragma push_macro("I")
#undef I

namespace plumb::detail {

/// `template <class = OnUse>` marks a function that needs no parameter, but names costly templates. A
/// compiler instantiates those for an inline function in every file that includes it, and for a template only
/// where it is called. That pays only if its callers are templates too.
struct OnUse;

}  // namespace plumb::detail

#pragma pop_macro("I")
