// Not trusted: pseudo-arclength steps along a curve of solutions.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include <plumb/approx/newton.hpp>
#include <plumb/core/on_use.hpp>

namespace plumb::detail {

/// A point of a curve in floating point, and the way on from it. Lengths are measured against the size of
/// each unknown. The system has n unknowns and then the parameter, and its last row fixes their product with
/// its first n + 1 given functions.
class Tracer {
 public:
  /// `solution` has the unknowns at the value `from`, and `span` is the signed length of the parameter's
  /// range. `given` has the system's other given functions. The curve sets out to the side of `heading`,
  /// which has the unknowns and the parameter, or else towards the end of the span.
  template <class = OnUse>
  Tracer(const System& system, State<double> solution, double from, double span,
         const State<double>& given = {}, const State<double>& heading = {})
      : system_(&system), n_(solution.size()), span_(std::abs(span)), state_(std::move(solution)) {
    state_.push_back(constant_field(system.dimension(), from));
    for (std::size_t j = 0; j < n_; ++j) state_.push_back(scaled(state_[j], 0));
    state_.push_back(constant_field(system.dimension(), span > 0 ? 1.0 : -1.0));
    for (std::size_t j = 0; j < heading.size(); ++j) direction(j) = heading[j];
    state_.insert(state_.end(), given.begin(), given.end());
    turn();
  }

  [[nodiscard]] const State<double>& state() const { return state_; }
  [[nodiscard]] double parameter() const { return state_[n_][0]; }
  /// The parameter's change over a unit of length. Its sign changes at a fold.
  [[nodiscard]] double speed() const { return way_[n_][0]; }
  /// The size of each unknown and of the parameter.
  [[nodiscard]] const std::vector<double>& sizes() const { return sizes_; }

  /// Moves along the tangent, and lets `correct` solve the system from there: across the tangent, or with
  /// `level`, at that fixed parameter. It may change the modes. After a failure the state is of no use.
  template <class = OnUse>
  bool advance(double length, bool level, const std::function<bool(State<double>&)>& correct) {
    state_ = moved(std::move(state_), length, way_);
    for (std::size_t j = 0; j <= n_ && level; ++j) {
      direction(j) =
          j < n_ ? scaled(state_[j], 0) : constant_field(system_->dimension(), speed() > 0 ? 1.0 : -1.0);
    }
    if (!correct(state_)) return false;
    turn();
    return std::ranges::all_of(state_, [](const Field<double>& f) { return f.coefficients().allFinite(); });
  }

  /// Heads the other way.
  template <class = OnUse>
  void turn_round() {
    for (std::size_t j = 0; j <= n_; ++j) {
      way_[j] = scaled(way_[j], -1);
      direction(j) = scaled(direction(j), -1);
    }
  }

 private:
  /// The given function that goes with unknown j, or with the parameter.
  Field<double>& direction(std::size_t j) { return state_[n_ + 1 + j]; }

  /// Finds the tangent that goes on the way that the given functions point, and makes them point along it.
  template <class = OnUse>
  void turn() {
    const Jacobian tangent(*system_, state_);
    State<double> unit = tangent.fields(0 * tangent.vector(state_, false));
    unit[n_][0] = -1;
    way_ = tangent.solve(unit, 1e-5);
    // The parameter's size is the change in it that would drive a change of some unknown by its own size.
    const State<double> drive = tangent.fields(tangent(tangent.vector(unit, false)));
    const bool first = sizes_.empty();
    sizes_.resize(n_ + 1);
    sizes_[n_] = span_;
    for (std::size_t j = 0; j < n_; ++j) {
      sizes_[j] = std::max(sizes_[j], mean_size(state_[j]));
      const double reach =
          span_ * std::min(mean_size(way_[j]) / std::abs(way_[n_][0]), 10 * mean_size(drive[j]));
      if (first) sizes_[j] = std::max(sizes_[j], std::min(reach / 4, 1 + sizes_[j]));
      if (!(sizes_[j] > 1e-12)) sizes_[j] = 1;
      sizes_[n_] = std::min(sizes_[n_], sizes_[j] / (mean_size(drive[j]) + 1e-300));
    }
    double length = 0;
    for (std::size_t j = 0; j <= n_; ++j) length = std::hypot(length, mean_size(way_[j]) / sizes_[j]);
    for (std::size_t j = 0; j <= n_; ++j) {
      way_[j] = scaled(way_[j], 1 / length);
      direction(j) = scaled(way_[j], sizes_[n_] / (sizes_[j] * sizes_[j]));
    }
  }

  const System* system_;
  std::size_t n_;
  double span_;
  State<double> state_, way_;
  std::vector<double> sizes_;
};

}  // namespace plumb::detail
