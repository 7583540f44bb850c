// The greatest value of a formula of fields on the closed box, by branch and bound. Derivation:
// docs/enclosures.md.
#pragma once

#include <algorithm>
#include <cstddef>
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

/// A field on one face, with its slopes and bounds on its second derivatives there, on the unit box.
class FaceField {
 public:
  template <class = OnUse>
  FaceField(Field<Interval> field, const FaceCell& face) : field_(std::move(field)) {
    const std::size_t d = face.radii.size();
    for (std::size_t a = 0; a < d; ++a) {
      if (face.radii[a] == 0) field_ = section(field_, a, face.centre[a]);
    }
    bends_.resize(d, std::vector<Interval>(d));
    for (std::size_t a = 0; a < d; ++a) {
      const bool varies = !(field_.axes()[a] == constant_mode);
      slopes_.push_back(varies ? derivative_of(field_, a) : constant_field(d, Interval(0)));
      for (std::size_t b = 0; b <= a && varies; ++b) {
        if (!(field_.axes()[b] == constant_mode))
          bends_[a][b] = bends_[b][a] = sup(abs(range_of(derivative_of(slopes_[a], b), bend_tolerance)));
      }
    }
  }

  /// The value at the centre of a cell, and the values and the slopes on all of it.
  struct OnCell {
    Interval centre, values;
    std::vector<Interval> slopes;
  };

  /// By the mean value theorem, first for the slopes and then for the field.
  template <class = OnUse>
  [[nodiscard]] OnCell on(const FaceCell& cell) const {
    const Interval centre = value_at(field_, cell.centre);
    OnCell result{centre, centre, {}};
    for (std::size_t a = 0; a < slopes_.size(); ++a) {
      Interval slope = value_at(slopes_[a], cell.centre);
      for (std::size_t b = 0; b < slopes_.size(); ++b) slope += plus_minus(bends_[a][b] * cell.radii[b]);
      result.values += slope * plus_minus(Interval(cell.radii[a]));
      result.slopes.push_back(slope);
    }
    return result;
  }

 private:
  static constexpr double bend_tolerance = 0.1;

  Field<Interval> field_;
  std::vector<Field<Interval>> slopes_;
  std::vector<std::vector<Interval>> bends_;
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
      for (const FaceCell& lower : std::exchange(faces_, {})) {
        for (const double place : {0.5, 0.0, 1.0}) {
          FaceCell& face = faces_.emplace_back(FaceCell{faces_.size(), lower.centre, lower.radii});
          face.centre.emplace_back(place);
          face.radii.push_back(place == 0.5 ? 0.5 : 0);
        }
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
  [[nodiscard]] Bound on(const FaceCell& cell) const {
    const std::size_t d = cell.radii.size();
    std::vector<Interval> centre, all;
    for (std::size_t a = 0; a < d; ++a) {
      centre.push_back(cell.centre[a] * arguments_.sides[a]);
      all.push_back((cell.centre[a] + plus_minus(Interval(cell.radii[a]))) * arguments_.sides[a]);
    }
    std::vector<FaceField::OnCell> fields;
    for (const FaceField& field : fields_[cell.face]) {
      const Interval& range = arguments_.ranges[fields.size()];
      fields.push_back(field.on(cell));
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
  std::vector<FaceCell> faces_;
  std::vector<std::vector<FaceField>> fields_;  ///< For each face.
};

/// Encloses the greatest value of g, which is defined on the closed box and has its values in `range`. That
/// value is taken at a critical point of some face, so monotone cells are dropped. The cell with the highest
/// bound is halved, until the width is `tolerance` or the budget is spent.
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
  const FaceBounds bounds(g, names, arguments, range);
  std::priority_queue<Open> open;
  double reached = range.lower();
  const auto add = [&](const FaceCell& cell) {
    const FaceBounds::Bound bound = bounds.on(cell);
    reached = std::max(reached, bound.centre.lower());
    if (!bound.monotone) open.push({bound.values.upper(), bound.centre.lower(), bound.axis, cell});
  };
  // The corners are never monotone, so a cell always stays open.
  std::ranges::for_each(bounds.faces(), add);
  for (; budget > 0 && open.top().upper - reached > tolerance; budget -= 2) {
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
