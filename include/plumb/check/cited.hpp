// The theorems that a verdict rests on and that no computation here checks. All are cited through McKenna,
// Pacella, Plum and Roth, "A computer-assisted uniqueness proof for a semilinear elliptic boundary value
// problem".
#pragma once

namespace plumb::detail::cited {

inline constexpr const char* one_curve =
    "Theorem 2.1 (Pacella and Srikanth): all positive solutions lie on one simple curve from lambda = 0 to "
    "(lambda_1, 0)";
inline constexpr const char* near_bifurcation =
    "Proposition 2.1 (McKenna, Pacella, Plum and Roth, 2009): (2.4) makes the curve nondegenerate from "
    "lambda_bar on";
inline constexpr const char* uniqueness_at_zero =
    "Dancer; Damascelli, Grossi and Pacella: for lambda = 0 there is only one positive solution";
inline constexpr const char* symmetry =
    "Gidas, Ni and Nirenberg: positive solutions are symmetric about both axes of the rectangle";
inline constexpr const char* other_rectangles =
    "Section 2 of McKenna, Pacella, Plum and Roth: these carry over from the square to doubly symmetric "
    "domains";

}  // namespace plumb::detail::cited
