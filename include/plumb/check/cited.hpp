// The theorem that a verdict of uniqueness rests on and that no computation here checks. docs/uniqueness.md
// proves the rest from it.
#pragma once

#include <string>
#include <vector>

namespace plumb::detail {

/// The `assumes` of every theorem that says "there is no other positive solution".
inline std::vector<std::string> citations() {
  return {
      "Berestycki and Nirenberg (1991): a positive solution is symmetric about both axes of the rectangle, "
      "and falls strictly away from them"};
}

}  // namespace plumb::detail
