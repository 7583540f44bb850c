// The target plumb::compiled, for MpInterval<256>.
#include <plumb/compiled.hpp>

namespace plumb {

PLUMB_INSTANCES(template, MpInterval<256>)

}  // namespace plumb
