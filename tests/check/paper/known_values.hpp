// The positive solution of −Δu = λu + u³ on the unit square, from an independent solver. The digits are cut
// off, not rounded. κ1 and κ2 are those of (7.6) with σ = 1, in the odd-odd class.
#pragma once

#include <array>
#include <string_view>

#include <plumb/interval/functions.hpp>

namespace checks {

struct KnownSolution {
  const char *lambda, *center, *kappa1, *kappa2;
};

inline constexpr std::array<KnownSolution, 6> known_solutions{{
    {"0", "6.62325317573737541592659977049983939989", "0.34350814513841527003634398105599694061",
     "2.49257071169822195679550722747020673259"},
    {"2.7", "6.05094720483135026992081669288726046151", "0.37521912233849231815389741535826016462",
     "2.62218376522368738141778704785247911231"},
    {"6.7", "5.16627056163795618798755396478265879580", "0.43732739504113114324017056894282586175",
     "2.87378161409312372744527710487164599916"},
    {"10.7", "4.20283841344283008453121560688728407498", "0.52752354636620119807036051452492604596",
     "3.22341704251504374357672910149934336919"},
    {"14.7", "3.07019219066438165750697455782448904536", "0.66768482594175096923989475972718259817",
     "3.72520929098866079179190157992425448233"},
    {"18.5", "1.49324246230131742176559590141400962159", "0.89237445994740341501149364255326768055",
     "4.46288110102053638960549578646545689047"},
}};

/// The numbers whose decimals begin with `digits`.
template <plumb::IntervalScalar Scalar>
Scalar beginning_with(std::string_view digits) {
  const Scalar low(digits);
  return hull(low, low + pow(Scalar(10), -static_cast<int>(digits.size() - digits.find('.') - 1)));
}

}  // namespace checks
