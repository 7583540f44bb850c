// The greatest value of a formula of fields on the closed box, by branch and bound. Derivation:
// docs/enclosures.md.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <queue>
#include <stdexcept>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <plumb/check/general/arguments.hpp>
#include <plumb/formula/compile.hpp>
#include <plumb/series/section.hpp>

namespace plumb::detail {

/// A part of a face of the unit box, the box itself being a face. Its radius is 0 along the axes on which the
/// face is at an end.
struct FaceCell {
  std::size_t face;
  std::vector<Interval> centre;
  std::vector<double> radii;
};

/// Evaluates series at points of the unit box. It keeps the values of their basis functions, since many cells
/// share a coordinate.
class PointValues {
 public:
  template <class = OnUse>
  Interval operator()(const Field<Interval>& field, const std::vector<Interval>& point) {
    std::vector<Interval> values;
    for (std::size_t a = 0; a < point.size(); ++a) {
      const Matrix<Interval>& basis = table(field.axes()[a], point[a]);
      const Interval* const lines = a == 0 ? &field[0] : values.data();
      std::vector<Interval> sums(
          static_cast<std::size_t>((a == 0 ? field.size() : std::ssize(values)) / basis.size()));
      for (std::size_t k = 0; k < sums.size(); ++k)
        sums[k] = dot_arrays(lines + static_cast<Index>(k) * basis.size(), basis.data(), basis.size());
      values = std::move(sums);
    }
    return values[0];
  }

 private:
  static constexpr std::size_t table_limit = 2048;

  template <class = OnUse>
  const Matrix<Interval>& table(const Modes& modes, const Interval& xi) {
    if (tables_.size() > table_limit) tables_.clear();
    const auto [place, is_new] =
        tables_.try_emplace({xi.lower(), xi.upper(), modes.wave, modes.parity, modes.highest});
    if (is_new) place->second = basis_at<Interval>(modes, {xi});
    return place->second;
  }

  std::map<std::tuple<double, double, Wave, Parity, int>, Matrix<Interval>> tables_;
};

/// A field on one face, with its slopes and bounds on its second derivatives there, on the unit box.
class FaceField {
 public:
  template <class = OnUse>
  FaceField(Field<Interval> field, const FaceCell& face) : field_(std::move(field)) {
    const std::size_t d = face.radii.size();
    for (std::size_t a = 0; a < d; ++a) {
      if (face.radii[a] == 0) field_ = section(field_, a, face.centre[a]);
    }
    const auto varies = [&](std::size_t a) { return !(field_.axes()[a] == constant_mode); };
    bends_.resize(d, std::vector<Interval>(d));
    for (std::size_t a = 0; a < d; ++a) {
      slopes_.push_back(varies(a) ? derivative_of(field_, a) : constant_field(d, Interval(0)));
      for (std::size_t b = 0; b <= a && varies(a); ++b) {
        if (varies(b))
          bends_[a][b] = bends_[b][a] = sup(abs(range_of(derivative_of(slopes_[a], b), bend_tolerance)));
      }
    }
    if (d > 1 || !varies(0)) return;
    for (int k = 0; k < line_order; ++k)
      higher_.push_back(derivative_of(k == 0 ? slopes_[0] : higher_.back(), 0));
    last_ = plus_minus(absolute_sum(higher_.back()));
  }

  /// The value at the centre of a cell, and the values and the slopes on all of it.
  struct OnCell {
    Interval centre, values;
    std::vector<Interval> slopes;
  };

  /// At the share t of the way from the centre, a slope has moved by at most t times its change. The field
  /// integrates that.
  template <class = OnUse>
  [[nodiscard]] OnCell on(const FaceCell& cell, PointValues& value) const {
    const Interval centre = value(field_, cell.centre);
    OnCell result{centre, centre, {}};
    for (std::size_t a = 0; a < slopes_.size(); ++a) {
      Interval change;
      for (std::size_t b = 0; b < slopes_.size(); ++b) change += plus_minus(bends_[a][b] * cell.radii[b]);
      if (!higher_.empty()) change = intersect(change, slope_change(cell, value));
      const Interval slope = value(slopes_[a], cell.centre);
      result.slopes.push_back(slope + change);
      result.values += (slope + change / 2) * plus_minus(Interval(cell.radii[a]));
    }
    return result;
  }

 private:
  static constexpr double bend_tolerance = 0.1;
  static constexpr int line_order = 8;

  /// On a line, how far the slope moves within a radius, by Taylor's formula. That is small on a plateau too.
  template <class = OnUse>
  [[nodiscard]] Interval slope_change(const FaceCell& cell, PointValues& value) const {
    const Interval step = plus_minus(Interval(cell.radii[0]));
    Interval sum = last_;
    for (int k = line_order; k > 1; --k)
      sum = value(higher_[static_cast<std::size_t>(k - 2)], cell.centre) + sum * step / k;
    return sum * step;
  }

  Field<Interval> field_;
  std::vector<Field<Interval>> slopes_;
  std::vector<std::vector<Interval>> bends_;
  std::vector<Field<Interval>> higher_;  ///< On a line, the derivatives from the second on.
  Interval last_;                        ///< Holds every value of the last of them.
};

/// Bounds a formula g in the coordinates and some fields on the cells of all faces.
class FaceBounds {
 public:
  /// `names` are those of the arguments' variables, and `range` holds every value of g.
  template <class = OnUse>
  FaceBounds(const Formula& g, const std::vector<std::string>& names, const Arguments& arguments,
             const Interval& range)
      : arguments_(arguments), range_(range), value_(compile({g}, names)) {
    std::vector<Formula> partials;
    partials.reserve(names.size());
    for (const std::string& name : names) partials.push_back(derivative(g, name));
    partials_ = compile(partials, names);
    faces_.push_back({0, {}, {}});
    for (std::size_t a = 0; a < arguments.sides.size(); ++a) {
      // If g is symmetric along the axis, the lower half has all its values.
      const auto is_symmetric = [&](const Field<Interval>& field) {
        return sine_parity(field.axes()[a]) == Parity::odd;
      };
      const bool mirrored =
          !g.names().contains(names[a]) && std::ranges::all_of(arguments.fields, is_symmetric);
      const double half = mirrored ? 0.25 : 0.5;
      for (const FaceCell& before : std::exchange(faces_, {})) {
        const auto extend = [&](double centre, double radius) {
          FaceCell& face = faces_.emplace_back(FaceCell{faces_.size(), before.centre, before.radii});
          face.centre.emplace_back(centre);
          face.radii.push_back(radius);
        };
        extend(half, half);
        extend(0, 0);
        if (!mirrored) extend(1, 0);
      }
    }
    for (const FaceCell& face : faces_) {
      std::vector<FaceField>& fields = fields_.emplace_back();
      for (const Field<Interval>& field : arguments.fields) fields.emplace_back(field, face);
    }
  }

  [[nodiscard]] const std::vector<FaceCell>& faces() const { return faces_; }

  struct Bound {
    Interval centre, values;  ///< Of g.
    bool monotone;            ///< Whether g has no critical point of its face on the cell.
    std::size_t axis;         ///< Where halving promises most.
  };

  /// g(cell) ⊂ g(centre) + Σ slope_a(cell)·[−radius_a, radius_a], where the slopes are defined.
  template <class = OnUse>
  [[nodiscard]] Bound on(const FaceCell& cell) {
    const std::size_t d = cell.radii.size();
    std::vector<Interval> centre, all;
    for (std::size_t a = 0; a < d; ++a) {
      centre.push_back(cell.centre[a] * arguments_.sides[a]);
      all.push_back((cell.centre[a] + plus_minus(Interval(cell.radii[a]))) * arguments_.sides[a]);
    }
    std::vector<FaceField::OnCell> fields;
    for (const FaceField& field : fields_[cell.face]) {
      const Interval& range = arguments_.ranges[fields.size()];
      fields.push_back(field.on(cell, point_values_));
      centre.push_back(intersect(fields.back().centre, range));
      all.push_back(intersect(fields.back().values, range));
    }
    const auto longest = static_cast<std::size_t>(std::ranges::max_element(cell.radii) - cell.radii.begin());
    Bound bound{value_on(centre), value_on(all), false, longest};
    const std::optional<std::vector<Interval>> partials = results_of(partials_, all);
    if (!partials) return bound;
    Interval values = bound.centre;
    double widest = 0;
    for (std::size_t a = 0; a < d; ++a) {
      if (cell.radii[a] == 0) continue;
      Interval slope = (*partials)[a] * arguments_.sides[a];
      for (std::size_t j = 0; j < fields.size(); ++j) slope += (*partials)[d + j] * fields[j].slopes[a];
      const Interval reach = slope * plus_minus(Interval(cell.radii[a]));
      values += reach;
      bound.monotone = bound.monotone || abs(slope) > Interval(0);
      if (reach.upper() > widest) bound.axis = a;
      widest = std::max(widest, reach.upper());
    }
    bound.values = intersect(bound.values, values);
    return bound;
  }

 private:
  /// Nothing where one may be undefined or unbounded.
  template <class = OnUse>
  static std::optional<std::vector<Interval>> results_of(const Tape& tape, const std::vector<Interval>& at) {
    try {
      const std::vector<Interval> steps = evaluate(tape, at);
      std::vector<Interval> results;
      for (const int step : tape.results) results.push_back(steps[static_cast<std::size_t>(step)]);
      return std::ranges::all_of(results, is_finite<Interval>) ? std::optional(results) : std::nullopt;
    } catch (const std::domain_error&) {
      return std::nullopt;
    }
  }

  template <class = OnUse>
  [[nodiscard]] Interval value_on(const std::vector<Interval>& variables) const {
    const auto results = results_of(value_, variables);
    return results ? intersect(results->front(), range_) : range_;
  }

  const Arguments& arguments_;
  Interval range_;
  Tape value_, partials_;
  PointValues point_values_;
  std::vector<FaceCell> faces_;
  std::vector<std::vector<FaceField>> fields_;  ///< For each face.
};

/// Encloses the greatest value of g, which is defined on the closed box and has its values in `range`. That
/// value is taken at a critical point of some face, so monotone cells are dropped. The cell with the highest
/// bound is halved, until the width is `tolerance` or near the rounding, or the budget is spent.
template <class = OnUse>
Interval greatest_value(const Formula& g, const std::vector<std::string>& names, const Arguments& arguments,
                        const Interval& range, double tolerance, Index budget) {
  constexpr double least_radius = 0x1p-48;  // Halving stays exact.
  struct Open {
    double upper, centre;
    std::size_t axis;
    FaceCell cell;
    bool operator<(const Open& other) const {
      return std::tie(upper, centre) < std::tie(other.upper, other.centre);
    }
  };
  FaceBounds bounds(g, names, arguments, range);
  std::priority_queue<Open> open;
  double reached = range.lower(), rounding = 0;
  const auto add = [&](const FaceCell& cell) {
    const FaceBounds::Bound bound = bounds.on(cell);
    if (bound.centre.lower() > reached) rounding = width(bound.centre);
    reached = std::max(reached, bound.centre.lower());
    if (!bound.monotone) open.push({bound.values.upper(), bound.centre.lower(), bound.axis, cell});
  };
  // The corners are never monotone, so a cell always stays open.
  std::ranges::for_each(bounds.faces(), add);
  for (; budget > 0 && open.top().upper - reached > tolerance + 3 * rounding; budget -= 2) {
    const Open top = open.top();
    if (top.cell.radii[top.axis] < least_radius) break;
    open.pop();
    for (const double side : {-0.5, 0.5}) {
      FaceCell half = top.cell;
      half.centre[top.axis] += side * half.radii[top.axis];
      half.radii[top.axis] /= 2;
      add(half);
    }
  }
  return {reached, open.top().upper};
}

}  // namespace plumb::detail
