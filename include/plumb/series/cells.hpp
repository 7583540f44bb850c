// A box cut into cells: the range of a field on each, and which of them hang together.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdlib>
#include <memory>
#include <utility>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/series/range.hpp>

namespace plumb::detail {

/// The cells of the *region*: the box, up to the middle on each axis on which a class has a symmetry. They
/// are numbered with the first axis running fastest. An end of an axis is 0 or 1. The cells of a class of
/// waves are equal. Those of a class of polynomials are even in θ, and so smaller towards the ends.
class Cells {
 public:
  /// Two cells on each axis.
  explicit Cells(Axes waves) : waves_(std::move(waves)) {
    for (std::size_t a = 0; a < dimension(); ++a) halve(a);
  }

  void halve(std::size_t axis) {
    counts_.at(axis) *= 2;
    tabulate(axis);
  }

  [[nodiscard]] std::size_t dimension() const { return waves_.size(); }
  [[nodiscard]] std::size_t size() const { return stride(2) * static_cast<std::size_t>(count(2)); }
  [[nodiscard]] int count(std::size_t axis) const { return counts_[axis]; }
  /// Into how many parts the whole side is cut.
  [[nodiscard]] int parts(std::size_t axis) const {
    return count(axis) * (waves_[axis].parity == Parity::any ? 1 : 2);
  }
  [[nodiscard]] std::size_t stride(std::size_t axis) const {
    return std::size_t(axis > 0 ? count(0) : 1) * std::size_t(axis > 1 ? count(1) : 1);
  }
  [[nodiscard]] int index(std::size_t cell, std::size_t axis) const {
    return static_cast<int>(cell / stride(axis) % static_cast<std::size_t>(count(axis)));
  }
  [[nodiscard]] bool touches(std::size_t cell, std::size_t axis, int end) const {
    return index(cell, axis) == end * (count(axis) - 1);
  }
  /// The coordinates of a cell on the unit box.
  [[nodiscard]] Interval extent(std::size_t cell, std::size_t axis) const {
    return hull(wall(index(cell, axis), axis), wall(index(cell, axis) + 1, axis));
  }
  /// The volume of a cell of the unit box.
  [[nodiscard]] Interval share(std::size_t cell) const {
    Interval volume(1);
    for (std::size_t a = 0; a < dimension(); ++a)
      volume *= wall(index(cell, a) + 1, a) - wall(index(cell, a), a);
    return volume;
  }
  /// Whether cell_ranges may be asked for a field with these modes.
  [[nodiscard]] bool serves(const Axes& axes) const {
    for (std::size_t a = 0; a < dimension(); ++a) {
      if (axes.at(a).highest > 0 && (axes[a].wave == Wave::chebyshev) != (waves_[a].wave == Wave::chebyshev))
        return false;
    }
    return true;
  }

  /// Whether the functions of the class vanish on this wall. If not, their normal derivative does.
  [[nodiscard]] bool vanishes(std::size_t axis, int end) const {
    const Modes& modes = waves_[axis];
    if (end == 1 && modes.parity != Parity::any) return is_antisymmetric(modes);
    return form_of(modes.wave).sine != (end == 1 && is_quarter(modes.wave));
  }
  /// Whether they are symmetric about the far wall.
  [[nodiscard]] bool mirrored(std::size_t axis) const { return sine_parity(waves_[axis]) == Parity::odd; }
  /// How many copies of the region make up the box.
  [[nodiscard]] int copies() const {
    return 1 << std::ranges::count_if(waves_, [](const Modes& m) { return m.parity != Parity::any; });
  }

  /// The cell at the near wall of each row of cells along the axis.
  [[nodiscard]] std::vector<std::size_t> rows(std::size_t axis) const {
    std::vector<std::size_t> firsts;
    for (std::size_t block = 0; block < size();
         block += stride(axis) * static_cast<std::size_t>(count(axis))) {
      for (std::size_t k = 0; k < stride(axis); ++k) firsts.push_back(block + k);
    }
    return firsts;
  }
  /// The cell that lies so many steps on along the axis.
  [[nodiscard]] std::size_t after(std::size_t cell, std::size_t axis, int steps) const {
    return cell + stride(axis) * static_cast<std::size_t>(steps);
  }

 private:
  [[nodiscard]] Interval wall(int number, std::size_t axis) const {
    if (waves_[axis].wave != Wave::chebyshev) return Interval(number) / parts(axis);
    return sqr((*sines_[axis])(number));
  }

  void tabulate(std::size_t axis) {
    if (waves_[axis].wave == Wave::chebyshev) sines_[axis] = sine_period<Interval>(parts(axis));
  }

  Axes waves_;
  std::array<int, 3> counts_{1, 1, 1};
  std::array<std::shared_ptr<const Matrix<Interval>>, 3> sines_;  ///< For polynomials, sin(θ/2) at each wall.
};

/// Holds the values on each closed cell: they are within Σ sup|∂²u|·h²/8 of the hull of those at its corners.
/// The field has a symmetry on the same axes as the cells.
template <std::same_as<Interval> I>
std::vector<I> cell_ranges(const Field<I>& field, const Cells& cells) {
  require(cells.serves(field.axes()), "plumb: the cells are not those of the series' basis");
  Grid grid;
  I margin;
  for (std::size_t a = 0; a < cells.dimension(); ++a) {
    grid.push_back({.count = cells.parts(a), .halved = field.axes()[a].parity != Parity::any, .ends = true});
    margin += second_derivative_bound(field, a) / (8 * sqr(I(cells.parts(a))));
  }
  const Matrix<I> corners = Quadrature<I, EvenRule>(grid).values(field);
  std::vector<I> values(corners.data(), corners.data() + corners.size());
  for (std::size_t a = 0; a < cells.dimension(); ++a) {
    const std::size_t stride = cells.stride(a), length = stride * static_cast<std::size_t>(cells.count(a));
    std::size_t kept = 0;
    for (std::size_t block = 0; block < values.size(); block += length + stride) {
      for (std::size_t k = block; k < block + length; ++k)
        values[kept++] = hull(values[k], values[k + stride]);
    }
    values.resize(kept);
  }
  for (I& value : values) value += plus_minus(margin);
  return values;
}

/// Cells of the region that hang together. In the box, they and their images form `copies` components.
struct Component {
  std::vector<std::size_t> cells;
  int copies;
};

enum class Contact { face, point };

/// The components of a set of cells.
template <class = OnUse>
std::vector<Component> components(const Cells& cells, std::vector<bool> set, Contact contact) {
  std::vector<std::array<int, 3>> steps;
  for (int k = 0; k < 27; ++k) {
    const std::array step{k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1};
    const int length = std::abs(step[0]) + std::abs(step[1]) + std::abs(step[2]);
    if (length == 1 || (length > 1 && contact == Contact::point)) steps.push_back(step);
  }
  std::vector<Component> result;
  for (std::size_t seed = 0; seed < set.size(); ++seed) {
    if (!set[seed]) continue;
    set[seed] = false;
    std::vector<std::size_t> found{seed};
    unsigned mirrors = 0;
    for (std::size_t k = 0; k < found.size(); ++k) {
      const std::array here{cells.index(found[k], 0), cells.index(found[k], 1), cells.index(found[k], 2)};
      for (std::size_t a = 0; a < cells.dimension(); ++a) {
        if (here[a] + 1 == cells.count(a) && cells.mirrored(a)) mirrors |= 1U << a;
      }
      for (const auto& step : steps) {
        std::size_t next = 0, a = 0;
        for (; a < 3 && here[a] + step[a] >= 0 && here[a] + step[a] < cells.count(a); ++a)
          next = cells.after(next, a, here[a] + step[a]);
        if (a < 3 || !set[next]) continue;
        set[next] = false;
        found.push_back(next);
      }
    }
    result.push_back({std::move(found), cells.copies() >> std::popcount(mirrors)});
  }
  return result;
}

}  // namespace plumb::detail
