// A verdict, and the cited theorems that both kinds of certificate rest on.
#pragma once

#include <string>
#include <vector>

namespace referee {

struct Theorem {
  std::string statement;
  std::vector<std::string> assumes;
};

inline constexpr const char* one_curve =
    "Theorem 2.1 of McKenna, Pacella, Plum and Roth (Pacella and Srikanth): all positive solutions lie on "
    "one "
    "simple curve from lambda = 0 to (lambda_1, 0)";
inline constexpr const char* one_at_zero =
    "Dancer; Damascelli, Grossi and Pacella: for lambda = 0 there is only one positive solution";
inline constexpr const char* beyond_squares =
    "unless the rectangle is a square, that paper's remark that the above holds on doubly symmetric domains, "
    "which we take to include rectangles";

}  // namespace referee
