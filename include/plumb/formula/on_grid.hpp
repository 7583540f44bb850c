// The values of a tape at all points of a grid.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <plumb/formula/tape.hpp>
#include <plumb/interval/arrays.hpp>

#include <plumb/series/gauss.hpp>

namespace plumb::detail {

/// One operation on n pairs, if it has a quick form.
template <IntervalScalar I>
bool apply_quickly(const Step& step, I* out, const I* a, const I* b, Index n) {
  const auto is_positive = [](const I& x) { return x > I(0); };
  // clang-format off
  switch (step.op) {
    case Op::divide: divide_arrays(out, a, b, n); return true;
    case Op::power: power_array(out, a, step.n, n); return true;
    case Op::negate: return false;
    default: break;
  }
  // clang-format on
  if (step.op >= Op::exp) return elementary::on_array(step.op, out, a, n), true;
  if (step.op == Op::abs_power) std::transform(a, a + n, out, [](const I& x) { return abs(x); });
  if (step.op != Op::abs_power && !std::all_of(a, a + n, is_positive)) return false;
  real_power_array(out, step.op == Op::abs_power ? out : a, b[0], n);
  return true;
}

template <Number T>
void apply_along(const Step& step, T* out, const T* a, const T* b, Index n) {
  if (step.op == Op::add) return add_arrays(out, a, b, n);
  if (step.op == Op::subtract) return subtract_arrays(out, a, b, n);
  if (step.op == Op::multiply) return multiply_arrays(out, a, b, n);
  if constexpr (IntervalScalar<T>) {
    if (apply_quickly(step, out, a, b, n)) return;
  } else if (step.op == Op::power) {
    return transform_arrays(
        out, n, [&](double x) { return elementary::whole_power(x, step.n); }, a);
  }
  std::transform(a, a + n, b, out, [&](const T& x, const T& y) { return apply(step, x, y); });
}

/// The results on a grid with these coordinates on each axis. The tape's variables are the coordinates, and
/// then the functions whose `values` are given, a constant by one. It works along the first axis, a line at a
/// time, and does not repeat a step that is the same on every line, or at every point of one.
template <Number T>
std::vector<Matrix<T>> on_grid(const Tape& tape, const std::vector<std::vector<T>>& coordinates,
                               const std::vector<Matrix<T>>& values) {
  const Index length = std::ssize(coordinates[0]),
              rows = coordinates.size() > 1 ? std::ssize(coordinates[1]) : 1;
  const Index lines = rows * (coordinates.size() > 2 ? std::ssize(coordinates[2]) : 1);
  constexpr unsigned along = 1, across = 2;
  std::vector<unsigned> varies;
  for (const Step& step : tape.steps) {
    const auto of = [&](int i) { return i < 0 ? 0U : varies[static_cast<std::size_t>(i)]; };
    const auto own = [&](std::size_t n) {
      if (n < coordinates.size()) return n == 0 ? along : across;
      return values.at(n - coordinates.size()).size() == 1 ? 0U : along | across;
    };
    varies.push_back(step.op == Op::variable ? own(static_cast<std::size_t>(step.n))
                                             : of(step.a) | of(step.b));
  }
  Matrix<T> work(length, std::ssize(tape.steps));
  std::vector<Matrix<T>> results(tape.results.size(), Matrix<T>(length, lines));
  for (Index line = 0; line < lines; ++line) {
    for (std::size_t i = 0; i < varies.size(); ++i) {
      if (line > 0 && (varies[i] & across) == 0) continue;
      const Step& step = tape.steps[i];
      const auto n = static_cast<std::size_t>(step.n);
      const Index count = (varies[i] & along) != 0 ? length : 1;
      T* const out = &work(0, static_cast<Index>(i));
      if (step.op == Op::variable) {
        const Index place = std::array{Index{0}, line % rows, line / rows}[std::min<std::size_t>(n, 2)];
        std::copy_n(n < coordinates.size() ? coordinates[n].data() + place
                                           : values.at(n - coordinates.size()).data() + line * length,
                    count, out);
      } else if (step.a < 0) {
        *out = constant_of<T>(tape, step);
      } else {
        apply_along(step, out, &work(0, step.a), &work(0, step.b < 0 ? step.a : step.b), count);
      }
      std::fill(out + count, out + length, *out);
    }
    for (std::size_t r = 0; r < results.size(); ++r)
      std::copy_n(&work(0, tape.results[r]), length, results[r].data() + line * length);
  }
  return results;
}

/// The results for these fields, on the grid of a box with these sides.
template <Number T>
std::vector<Matrix<T>> on_grid(const Tape& tape, const GaussGrid<T>& grid, const std::vector<T>& sides,
                               const std::vector<Field<T>>& fields) {
  std::vector<std::vector<T>> coordinates;
  for (std::size_t a = 0; a < sides.size(); ++a) {
    for (T& x : coordinates.emplace_back(grid.rules()[a].template points<T>())) x *= sides[a];
  }
  std::vector<Matrix<T>> values;
  values.reserve(fields.size());
  for (const Field<T>& field : fields) {
    const auto reads = [&](const Step& step) {
      return step.op == Op::variable && std::cmp_equal(step.n, sides.size() + values.size());
    };
    const bool needed = !is_constant(field.axes()) && std::ranges::any_of(tape.steps, reads);
    values.push_back(needed ? grid.values(field) : Matrix<T>::Constant(1, 1, field[0]));
  }
  return on_grid(tape, coordinates, values);
}

}  // namespace plumb::detail
