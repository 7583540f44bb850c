// On every rectangle, −Δu = λu + u^p has exactly one positive solution for each λ in [0, λ1): the check of a
// cover by cells. Proof: docs/rectangles.md.
#pragma once

#include <plumb/check/cited.hpp>
#include <plumb/check/rectangles/cell_defect.hpp>
#include <plumb/check/rectangles/cell_linearisation.hpp>
#include <plumb/core/whole.hpp>
#include <plumb/core/workers.hpp>
#include <plumb/series/wire.hpp>

#include <optional>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

namespace plumb {

struct CoverOptions {
  /// From 1 to 1024. The result does not depend on it.
  int threads = 1;
  Progress progress{};
};

/// What holds for every member of a cell, in that member's own norm and among symmetric functions: a positive
/// solution lies within `alpha` of ω, it is nondegenerate, and no other lies within `uniqueness_radius`.
template <IntervalScalar I>
struct CellBounds {
  I delta, K, alpha, uniqueness_radius;
};

/// On every rectangle and for each λ in [0, λ1), −Δu = λu + u^p has exactly one positive solution.
template <IntervalScalar I>
struct AllRectangles {
  /// It is 0, and there are no cells, where check_any_certificate has proved an ExponentCover.
  int p;
  std::vector<RectangleCell<I>> cells;
  std::vector<CellBounds<I>> bounds;  ///< One for each cell.
  std::vector<std::string> assumes;   ///< The cited theorems that it rests on.
};

namespace detail::rectangles {

/// The verdict, where `power` is the exponent and `exponents` says what it stands for.
inline std::string verdict(const std::string& power, const std::string& exponents, std::size_t cells,
                           const std::vector<std::string>& assumes) {
  std::string text = "proved: on every rectangle, " + exponents + "-Laplace u = lambda u + u^" + power +
                     " with u = 0 on the boundary has exactly one positive solution for every lambda in "
                     "[0, lambda_1), by a cover of " +
                     std::to_string(cells) + " cells and this cited theorem:\n";
  for (const std::string& cited : assumes) text += "  - " + cited + '\n';
  return text;
}

}  // namespace detail::rectangles

template <IntervalScalar I>
std::ostream& operator<<(std::ostream& out, const AllRectangles<I>& theorem) {
  if (theorem.p == 0) return out << "proved for real exponents: see the statement of the certificate\n";
  return out << detail::rectangles::verdict(std::to_string(theorem.p), "", theorem.cells.size(),
                                            theorem.assumes);
}

namespace detail::rectangles {

inline int checked_exponent(int p) {
  require(p >= 2 && p <= highest_exponent, "plumb: for all rectangles, p must be between 2 and 9");
  return p;
}

/// n = ½ min c_11 over the corners. It is at most ∫ω e_11, and so at most ‖ω‖, on the whole cell.
template <IntervalScalar I>
I first_coefficient(const RectangleCell<I>& cell) {
  I least = cell.omega[0].coefficients()(0);
  for (const Series<I>& corner : cell.omega) least = min(least, corner.coefficients()(0));
  return inf(least / I(2));
}

/// Lemma 8: ν_1 ≥ p(1 − δ/n) and ν_2 ≤ θ, so K = 1/min(p(1 − δ/n) − 1, 1 − θ). It needs n > 0.
template <IntervalScalar I>
Result<I> inverse(const I& p, const I& delta, const I& n, const I& theta) {
  const I first = p * (I(1) - delta / n);
  if (!(I(1) < first)) return failed("that the first eigenvalue is above 1", I(1), first, "split the cell");
  if (!(theta < I(1))) return failed("that the second eigenvalue is below 1", theta, I(1), "split the cell");
  return sup(I(1) / min(first - I(1), I(1) - theta));
}

/// A positive lower bound of ∫v e_11, if α < n√m_0. It tells v from −v.
template <IntervalScalar I>
Result<I> prove_sign(const ParameterBox& box, const I& alpha, const I& n) {
  const I error = alpha / sqrt(least_eigenvalue<I>(box));
  if (!(error < n)) return failed("that the solution is positive", error, n, "");
  return inf(n - error);
}

/// Propositions 9 and 17: Theorem 3.1 for all members of the cell at once, and the sign of its solution.
template <IntervalScalar I>
Result<CellBounds<I>> prove_cell(const Exponents& p, const RectangleCell<I>& cell) {
  const I n = first_coefficient(cell), values = values_of(cell);
  if (!(abs(values) < I(1e6))) return failed("that omega is below 1e6", abs(values), I(1e6), "");
  if (!(I(0) < n)) return failed("that the first coefficient of omega is positive", I(0), n, "");
  const Result<I> theta = second_eigenvalue(p, cell, values);
  if (!theta) return theta.failure();
  const I delta = defect(p, cell, values);
  const Result<I> K = inverse(convert<I>(p.least()), delta, n, *theta);
  if (!K) return K.failure();
  const Result<Contraction<I>> bounds = contraction(p, cell, values, *K);
  if (!bounds) return bounds.failure();
  const Result<Existence<I>> ball = prove_existence(delta, bounds->K, bounds->g);
  if (!ball) return ball.failure();
  if (const Result<I> sign = prove_sign(cell.box, ball->alpha, n); !sign) return sign.failure();
  return CellBounds<I>{delta, *K, ball->alpha, ball->uniqueness_radius};
}

/// Lemma 10: at one common member, the ball of one cell lies within the other's radius of uniqueness. The
/// member is the least corner of the common part, or for two long cells the one with P = P_0. It is
/// taken on each face.
template <IntervalScalar I>
std::optional<Failure> find_mismatch(const Exponents& p, const RectangleCell<I>& a, const CellBounds<I>& of_a,
                                     const RectangleCell<I>& b, const CellBounds<I>& of_b) {
  const std::optional<ParameterBox> both = common_part(a.box, b.box);
  if (!both) return std::nullopt;
  const Operator<I> A = corner_operators<I>(*both)[0];
  I distance;
  for (std::size_t face = 0; face < p.faces(); ++face)
    distance = max(distance, h_norm(A, omega_at(a, A, I(face)) - omega_at(b, A, I(face))));
  const I allowed = max(of_a.uniqueness_radius - of_b.alpha, of_b.uniqueness_radius - of_a.alpha);
  if (distance <= allowed) return std::nullopt;
  return located(failed("that two cells hold the same solution", distance, allowed, "split them"),
                 "at " + place_of(*both));
}

/// Whether the interior of the box misses the region {0 ≤ P ≤ Q, max(P, P_0) + Q ≥ 1} of Lemma 1.
inline bool misses_region(const ParameterBox& box, double P0) {
  if (box.x.from >= box.y.to) return true;
  return box.x.to < 1 && box.y.to < 1 && Interval(std::max(box.x.to, P0)) + Interval(box.y.to) <= Interval(1);
}

/// All long cells end at one P_0, no other cell starts before it, and together they cover the region.
inline std::optional<Failure> find_flaw_in_cover(const std::vector<ParameterBox>& boxes) {
  const auto first_long = std::find_if(boxes.begin(), boxes.end(), is_long);
  if (first_long == boxes.end()) return Failure{.inequality = "a cover without long cells"};
  const double P0 = first_long->x.to;
  for (const ParameterBox& box : boxes) {
    if (is_long(box) ? box.x.to == P0 : box.x.from >= P0) continue;
    return Failure{.inequality = "that one P_0 divides the long cells from the others",
                   .where = "at " + place_of(box)};
  }
  const std::optional<ParameterBox> gap =
      find_gap({{0, unbounded}, {0.5, unbounded}}, boxes,
               [P0](const ParameterBox& box) { return misses_region(box, P0); });
  if (!gap) return std::nullopt;
  return Failure{.inequality = "that the cells cover the region", .where = "at " + place_of(*gap)};
}

/// Section 7, for each p of a slab: the cover, each cell, and each two that meet. Throws
/// std::invalid_argument unless each cell has the form that RectangleCell describes.
template <IntervalScalar I>
Result<std::vector<CellBounds<I>>> prove_slab(const Exponents& p, const std::vector<RectangleCell<I>>& cells,
                                              Workers& workers) {
  require(p.is_allowed(), "plumb::prove_exponent_cover: a slab has p = 2 inside it");
  std::vector<ParameterBox> boxes;
  for (const RectangleCell<I>& cell : cells) {
    require(is_cell(cell.box), "plumb::prove_all_rectangles: the ends of a cell are not allowed");
    require(fits_its_box(p, cell), "plumb::prove_all_rectangles: the omega of a cell does not fit its box");
    boxes.push_back(cell.box);
  }
  if (const std::optional<Failure> flaw = find_flaw_in_cover(boxes)) return *flaw;

  std::vector<CellBounds<I>> bounds;
  for (const Result<CellBounds<I>>& result : workers.until_failure<CellBounds<I>>(
           cells.size(), [&](std::size_t k) { return prove_cell(p, cells[k]); }, p.least(), p.greatest(),
           cells)) {
    if (!result) return located(result.failure(), "on the cell " + place_of(boxes[bounds.size()]));
    bounds.push_back(*result);
  }
  for (std::size_t k = 0; k < cells.size(); ++k) {
    for (std::size_t l = 0; l < k; ++l) {
      if (const std::optional<Failure> flaw = find_mismatch(p, cells[k], bounds[k], cells[l], bounds[l]))
        return *flaw;
    }
  }
  return bounds;
}

/// Encloses ‖v‖ for each member of `cell` with its (P, Q) in `at` and its ϑ in `theta`, if there is one.
template <IntervalScalar I>
std::optional<I> norm_of_solution(const RectangleCell<I>& cell, const I& alpha, const ParameterBox& at,
                                  const I& theta) {
  const std::optional<ParameterBox> both = common_part(cell.box, at);
  if (!both) return std::nullopt;
  const auto value = [](const ParameterRange& own, const ParameterRange& part) {
    return nodes(own).size() == 1 ? I(nodes(own)[0]) : hull(I(part.from), I(part.to));
  };
  const Operator<I> A{value(cell.box.x, both->x), value(cell.box.y, both->y)};
  return h_norm(A, omega_at(cell, A, theta)) + plus_minus(alpha);
}

/// (2) of docs/rectangles.md, for the exponent p at the share `theta` of a slab with these cells.
template <IntervalScalar I, IntervalScalar J>
J energy_in_slab(const std::vector<RectangleCell<I>>& cells, const std::vector<CellBounds<I>>& bounds,
                 const J& p, const I& theta, const Rectangle<J>& domain, const J& lambda) {
  const J pi2 = sqr(J::pi()), across = pi2 / sqr(min(domain.width(), domain.height()));
  const J along = pi2 / sqr(max(domain.width(), domain.height())), mu = across - lambda, d = mu + along;
  require(lambda >= J(0) && d > J(0), "plumb::energy_norm: lambda must lie in [0, lambda_1)");

  // Rounding may leave it open which cell holds the member, so the result is the hull over all that may.
  std::optional<J> result;
  for (std::size_t k = 0; k < cells.size(); ++k) {
    const RectangleCell<I>& cell = cells[k];
    J P = along / d, distance = d;
    if (is_long(cell.box)) {
      if (P > J(cell.box.x.to)) continue;
      P = J(cell.box.x.to);
      distance = max(mu, d * (J(1) - P)) / (J(1) - P);  // For a long member the maximum is μ. It is never 0.
    }
    const J Q = across / distance;
    const std::optional<I> size =
        norm_of_solution(cell, bounds.at(k).alpha, {{P.lower(), P.upper()}, {Q.lower(), Q.upper()}}, theta);
    if (!size) continue;
    const J value = convert<J>(*size) * sqrt(pi2 / sqrt(P * Q)) * nth_root(distance, p - J(1));
    result = result ? hull(*result, value) : value;
  }
  require(result.has_value(), "plumb::energy_norm: no cell holds this rectangle");
  return *result;
}

}  // namespace detail::rectangles

/// Verifies that the cells cover all rectangles and all λ, that each holds a positive solution for all its
/// members, and that cells which meet hold the same one. Throws std::invalid_argument unless the exponent is
/// from 2 to 9, and each cell has the form that RectangleCell describes.
template <IntervalScalar I>
Result<AllRectangles<I>> prove_all_rectangles(detail::Whole exponent, std::vector<RectangleCell<I>> cells,
                                              const CoverOptions& options = {}) {
  using namespace detail::rectangles;
  const int p = checked_exponent(exponent);
  detail::Workers workers(options.threads, options.progress);
  const Result<std::vector<CellBounds<I>>> bounds = prove_slab(p, cells, workers);
  if (!bounds) return bounds.failure();
  return AllRectangles<I>{p, std::move(cells), *bounds, detail::citations()};
}

/// Encloses (‖∇u‖² − λ‖u‖²)^½ for the positive solution on `domain`, by (2) of docs/rectangles.md, with no
/// new proof. J may be wider than the theorem's scalar, which helps where λ is close to λ1. Throws
/// std::invalid_argument unless 0 ≤ λ < λ1 is certain.
template <IntervalScalar I, IntervalScalar J>
J energy_norm(const AllRectangles<I>& theorem, const Rectangle<J>& domain,
              const std::type_identity_t<J>& lambda) {
  return detail::rectangles::energy_in_slab(theorem.cells, theorem.bounds, J(theorem.p), I(0), domain,
                                            lambda);
}

}  // namespace plumb
