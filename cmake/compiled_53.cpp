// The target plumb::compiled, for Interval.
#include <plumb/compiled.hpp>

namespace plumb {

template <>
bool detail::built_with_the_same_flags<detail::BuildFlags>() {
  return true;
}

PLUMB_INSTANCES(template, Interval)

}  // namespace plumb
