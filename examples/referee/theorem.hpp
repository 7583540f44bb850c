// A verdict, and the theorem that it cites.
#pragma once

#include <string>
#include <vector>

namespace referee {

struct Theorem {
  std::string statement;
  std::vector<std::string> assumes;
};

// From this, docs/uniqueness.md proves that a curve of positive solutions leaves room for no other.
inline constexpr const char* symmetry =
    "Berestycki and Nirenberg (1991): a positive solution is symmetric about both axes of the rectangle, and "
    "falls strictly away from them";

}  // namespace referee
