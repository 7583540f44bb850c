// Bounds the number of nodal domains of a function near a field. Derivation: docs/signs.md.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <plumb/check/signs/equal_cells.hpp>
#include <plumb/check/signs/hardy.hpp>

namespace plumb::detail {

/// −Δu = f(x, u) on a cell, for u in some interval that holds 0.
struct Reaction {
  Interval source;     ///< It is ≥ 0 only if f(x, 0) is, and the same for ≤ 0.
  Interval potential;  ///< Holds ∂f/∂u. With a further term b·∇u it holds 2·∂f/∂u + |b|².
};

/// A side on which u has data other than 0, or any other condition.
struct OpenWall {
  std::size_t axis;
  int end;
  /// For a cell at the wall, it is ≥ 0 only if u is on that face of the cell, and the same for ≤ 0.
  std::function<Interval(const Cells&, std::size_t cell)> sign;
};

/// A continuous function u = v + lift with the symmetry of ω, where v has zero data and |v − ω| ≤ error.
struct Enclosed {
  std::vector<Interval> sides;
  Field<Interval> omega;
  Interval error;
  std::optional<Interval> laplacian{};  ///< With `drift`, |Δv| ≤ laplacian + drift·(the greatest |∂(v − ω)|).
  /// Empty unless u solves such an equation, with an ∂f/∂u that is bounded on the range of u. It gives
  /// nothing where f or ∂f/∂u may be undefined.
  std::function<std::optional<Reaction>(const Cells&, std::size_t cell, const Interval& values)> reaction{};
  Interval drift{};
  std::optional<Interval> slope_error{};  ///< At least each |∂(v − ω)|, if the proof has bounded that.
  Axes waves{};                           ///< The class of v, if ω is a polynomial.
  /// Holds the lift on a cell, for k = 0, or its derivative along the axis k − 1. Empty for the lift 0.
  std::function<Interval(const Cells&, std::size_t cell, std::size_t k)> lift{};
  std::vector<OpenWall> open_walls{};
  std::string unread = "the equation is not of second order";  ///< Why there may be no reaction.
};

struct NodalCount {
  int least = 0;
  std::optional<int> most{};
  int sign = 0;            ///< That of u on all of the open box, or 0.
  bool cites = false;      ///< Whether the strong maximum principle was used.
  std::string obstacle{};  ///< Why there is no upper bound.
};

/// At least each first derivative of w = v − ω, if one is known. If |w| ≤ ε and |Δw| ≤ M + B·G, where G is
/// the greatest |∂w|, then G² ≤ 2ε(M + B·G), and so G ≤ (2εM)^½ + 2εB.
template <class = OnUse>
std::optional<Interval> gradient_error(const Enclosed& u) {
  if (u.slope_error || !u.laplacian || !is_finite(*u.laplacian + u.drift)) return u.slope_error;
  Interval M = u.laplacian.value();
  for (std::size_t a = 0; a < u.sides.size(); ++a) M += curvature_bound(u.omega, a) / sqr(u.sides[a]);
  return sup(sqrt(2 * sup(u.error) * sup(M)) + 2 * u.error * u.drift);
}

/// The signs of u that the cells of one grid show, and what follows from them.
template <std::same_as<Interval> I>
class SignChart {
 public:
  SignChart(const Enclosed& u, const Cells& cells) : SignChart(u, cells, gradient_error(u)) {}
  SignChart(const Enclosed& u, const Cells& cells, const std::optional<I>& slope_error)
      : u_(u), cells_(cells), ranges_(equal_cell_ranges(u.omega, cells)) {
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      ranges_[cell] += lift(cell, 0) + plus_minus(u.error);
      signs_.push_back(sign_of(ranges_[cell]));
    }
    critical_.assign(cells.size(), true);
    for (std::size_t a = 0; a < cells.dimension() && slope_error; ++a) {
      std::vector<signed char> rises;
      for (const I& slope : equal_cell_ranges(derivative_of(u.omega, a), cells))
        rises.push_back(sign_of(slope / u.sides[a] + lift(rises.size(), a + 1) + plus_minus(*slope_error)));
      for (std::size_t cell = 0; cell < cells.size(); ++cell)
        critical_[cell] = critical_[cell] && rises[cell] == 0;
      sign_along_walls(a, rises);
    }
    for (const OpenWall& wall : u.open_walls)
      for (std::size_t cell = 0; cell < cells.size(); ++cell)
        critical_[cell] = critical_[cell] || cells.touches(cell, wall.axis, wall.end);
  }

  /// The sign of u on a closed cell, apart from the walls on which it vanishes, or 0 if that is not known.
  [[nodiscard]] int sign(std::size_t cell) const { return signs_[cell]; }

  /// A nodal domain meets no cell of the other sign. So each component of the other cells that has a cell of
  /// this sign holds one.
  [[nodiscard]] int least() const {
    int count = 0;
    for (const int s : {1, -1}) {
      const auto has_the_sign = [&](std::size_t cell) { return sign(cell) == s; };
      for (const Component& part : components(cells_, where([&](int t) { return t != -s; }), Contact::face))
        count += std::ranges::any_of(part.cells, has_the_sign) ? part.copies : 0;
    }
    return count;
  }

  [[nodiscard]] NodalCount count() const {
    NodalCount result{.least = least()};
    std::vector<Component> parts;
    for (const int s : {1, -1}) {
      for (Component& part : components(cells_, where([&](int t) { return t == s; }), Contact::point))
        parts.push_back(std::move(part));
    }
    std::ranges::stable_sort(parts, std::greater<>(),
                             [](const Component& part) { return part.cells.size(); });
    // Crumbs beside the nodal set would each count as a domain, so first try without their signs.
    constexpr std::size_t small_share = 16, tiny_share = 1024;  // As fractions of the largest component.
    std::size_t kept = 0;
    for (const std::size_t ratio : {small_share, tiny_share, cells_.size()}) {
      const std::size_t before = kept;
      while (kept < parts.size() && parts[kept].cells.size() * ratio >= parts[0].cells.size()) ++kept;
      if (before > 0 && kept == before) continue;
      bound_by({parts.data(), kept}, result);
      if (result.most || parts.empty()) break;
    }
    return result;
  }

 private:
  static signed char sign_of(const I& x) {
    return static_cast<signed char>(x > I(0) ? 1 : x < I(0) ? -1 : 0);
  }

  [[nodiscard]] I lift(std::size_t cell, std::size_t k) const {
    return u_.lift ? u_.lift(cells_, cell, k) : I(0);
  }

  [[nodiscard]] bool is_open(std::size_t axis, int end) const {
    return std::ranges::any_of(u_.open_walls,
                               [&](const OpenWall& wall) { return wall.axis == axis && wall.end == end; });
  }

  /// Whether u may have the sign s on a face of the cell that lies on an open wall.
  [[nodiscard]] bool leaks(std::size_t cell, int s) const {
    return std::ranges::any_of(u_.open_walls, [&](const OpenWall& wall) {
      return cells_.touches(cell, wall.axis, wall.end) && !(I(s) * wall.sign(cells_, cell) <= I(0));
    });
  }

  [[nodiscard]] std::vector<bool> where(const std::function<bool(int)>& wanted) const {
    std::vector<bool> set(signs_.size());
    for (std::size_t cell = 0; cell < set.size(); ++cell) set[cell] = wanted(sign(cell));
    return set;
  }

  /// From a wall on which it vanishes, u has the sign of its inward derivative for as long as that keeps it.
  void sign_along_walls(std::size_t a, const std::vector<signed char>& rises) {
    for (const std::size_t row : cells_.rows(a)) {
      for (const int end : {0, 1}) {
        const auto cell = [&](int k) { return cells_.after(row, a, end == 0 ? k : cells_.count(a) - 1 - k); };
        const int rise = rises[cell(0)];  // NOLINT(bugprone-signed-char-misuse): a sign, not a letter.
        if (!cells_.vanishes(a, end) || is_open(a, end) || rise == 0) continue;
        for (int k = 0; k < cells_.count(a) && rises[cell(k)] == rise; ++k)
          signs_[cell(k)] = static_cast<signed char>(end == 0 ? rise : -rise);
      }
    }
  }

  /// The components of a set that hold a cell of some kind.
  [[nodiscard]] std::vector<bool> reaching(const std::vector<bool>& set,
                                           const std::function<bool(std::size_t)>& wanted) const {
    std::vector<bool> result(set.size());
    for (const Component& part : components(cells_, set, Contact::point)) {
      if (std::ranges::none_of(part.cells, wanted)) continue;
      for (const std::size_t cell : part.cells) result[cell] = true;
    }
    return result;
  }

  /// Empty if no nodal domain of the sign s lies within these cells, and otherwise what stands in the way.
  /// On such a domain, s·f(x, 0) ≤ 0 would give ∫|∇u|² = ∫fu ≤ ∫Vu², where V bounds ∂f/∂u.
  [[nodiscard]] std::string obstacle(const std::vector<bool>& set, int s) const {
    CellWeights weights(set.size());
    for (std::size_t cell = 0; cell < set.size(); ++cell) {
      if (!set[cell]) continue;
      if (!u_.reaction) return u_.unread;
      if (leaks(cell, s)) return "a small domain may lie at a side with boundary data";
      const I values = hull(I(0), s > 0 ? max(ranges_[cell], I(0)) : min(ranges_[cell], I(0)));
      const std::optional<Reaction> f = u_.reaction(cells_, cell, values);
      if (!f || !is_finite(f->potential)) return "the equation may be undefined where the solution may be 0";
      if (!(s > 0 ? f->source <= I(0) : f->source >= I(0)))
        return "a source may make small domains where the sign is not known";
      weights[cell] = f->potential.upper();
    }
    if (is_thin(cells_, u_.sides, weights)) return "";
    return "the set on which the sign is not known is too wide; more modes may help";
  }

  /// Takes the signs of these components only. If no domain hides in the other cells, each domain holds one
  /// of them. A domain has an extremum, so it needs a critical cell. And where the other cells border on one
  /// sign alone, and hide no domain of the opposite one, they have no zero, by the strong maximum principle.
  void bound_by(std::span<const Component> parts, NodalCount& result) const {
    std::vector<bool> open(signs_.size(), true);
    int count = 0, common = parts.empty() ? 0 : sign(parts[0].cells[0]);
    for (const Component& part : parts) {
      for (const std::size_t cell : part.cells) open[cell] = false;
      if (sign(part.cells[0]) != common) common = 0;
      count += part.copies;
    }
    const std::vector<bool> doubtful = reaching(open, [&](std::size_t cell) { return critical_[cell]; });
    bool cites = false;
    for (const int s : {1, -1}) {
      const auto opposite = [&](std::size_t cell) { return !open[cell] && sign(cell) == -s; };
      std::vector<bool> suspects = doubtful;
      if (!parts.empty()) {
        for (std::size_t cell = 0; cell < open.size(); ++cell)
          suspects[cell] = doubtful[cell] || opposite(cell);
        suspects = reaching(suspects, opposite);
        for (std::size_t cell = 0; cell < open.size(); ++cell) suspects[cell] = suspects[cell] && open[cell];
      }
      cites = cites || suspects != doubtful;
      result.obstacle = obstacle(suspects, s);
      if (!result.obstacle.empty()) return;
    }
    result.most = count;
    result.cites = cites;
    if (common == 0) return;
    result.most = result.least = 1 << std::ranges::count_if(u_.omega.axes(), is_antisymmetric);
    result.sign = result.least == 1 ? common : 0;
  }

  const Enclosed& u_;
  Cells cells_;
  std::vector<I> ranges_;
  std::vector<signed char> signs_;
  std::vector<bool> critical_;  ///< Whether |u| may have a local maximum in the cell.
};

/// The best bounds of finer and finer grids, until they meet. A grid has at most `limit` cells, and 2048 on
/// an axis.
template <std::same_as<Interval> I>
NodalCount nodal_count(const Enclosed& u, std::size_t limit = std::size_t{1} << 20U) {
  constexpr int halvings_per_grid = 3, most_on_an_axis = 2048;
  constexpr std::size_t fewest_cells = 32;
  Cells cells(u.waves.empty() ? u.omega.axes() : u.waves);
  const std::optional<I> slope_error = gradient_error(u);
  std::vector<double> margins;
  for (std::size_t a = 0; a < cells.dimension(); ++a)
    margins.push_back((second_derivative_bound(u.omega, a).upper() + 1e-200) / std::pow(cells.parts(a), 2));
  NodalCount best;
  while (best.most != best.least) {
    const std::size_t before = cells.size();
    for (int step = 0; (step < halvings_per_grid || cells.size() < fewest_cells) && 2 * cells.size() <= limit;
         ++step) {
      const auto a = static_cast<std::size_t>(std::ranges::max_element(margins) - margins.begin());
      if (margins[a] < 0) break;
      cells.halve(a);
      margins[a] = cells.count(a) < most_on_an_axis ? margins[a] / 4 : -1;
    }
    if (cells.size() == before) break;
    const NodalCount found = SignChart<I>(u, cells, slope_error).count();
    const int least = std::max(best.least, found.least);
    if (!best.most || (found.most && *found.most <= *best.most)) best = found;
    best.least = least;
  }
  return best;
}

}  // namespace plumb::detail
