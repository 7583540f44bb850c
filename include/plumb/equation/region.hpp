// Where a problem is posed, and what holds on the boundary. docs/boundary-conditions.md describes both.
#pragma once
#pragma push_macro("I")
#undef I

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <plumb/formula/formula.hpp>

namespace plumb {
namespace detail {

inline constexpr std::array<const char*, 3> coordinate_names{"x", "y", "z"};

}  // namespace detail

enum class Boundary { dirichlet, neumann };

/// (0, sides[0]) × …, with one to three axes.
struct Box {
  std::vector<Formula> sides{1, 1};
  std::vector<Boundary> ends{};  ///< None for Dirichlet, one for all axes, or one for each.
};

/// An axis between two constants.
struct Span {
  Formula from, to;
};

/// A boundary condition, such as "x=1: u_x = -5*u". With no side before a colon, it holds on each side on
/// which no other condition names one of its unknowns. Bad text throws std::invalid_argument.
class Condition {
 public:
  /// The side on which a coordinate, 0 for x, has this value.
  struct Place {
    std::size_t axis;
    Formula value;
  };

  Condition(const char* text) : Condition(std::string(text == nullptr ? "" : text)) {}
  Condition(const std::string& text) : place_(place_in(text)), equation_(equation_in(text)) {}
  Condition(Equality equation) : equation_(std::move(equation)) {}
  Condition(Place place, Equality equation) : place_(std::move(place)), equation_(std::move(equation)) {
    if (place_->axis >= detail::coordinate_names.size()) detail::symbolic::reject("an axis is 0, 1 or 2");
  }

  [[nodiscard]] const std::optional<Place>& place() const { return place_; }
  [[nodiscard]] const Equality& equation() const { return equation_; }
  /// ASCII that reads back as the same condition.
  [[nodiscard]] std::string text() const {
    if (!place_) return equation_.text();
    return detail::coordinate_names[place_->axis] + ('=' + place_->value.text()) + ": " + equation_.text();
  }

 private:
  static std::optional<Place> place_in(const std::string& text) {
    const std::size_t colon = text.find(':');
    if (colon == std::string::npos) return std::nullopt;
    const std::string side = text.substr(0, colon);
    if (side.find('=') != std::string::npos) {
      const Equality place(side);
      for (std::size_t axis = 0; axis < detail::coordinate_names.size(); ++axis)
        if (place.left().text() == detail::coordinate_names[axis]) return Place{axis, place.right()};
    }
    detail::symbolic::reject("a condition names its side as in \"x=1: u = 0\", unlike " +
                             detail::quoted_text(text));
  }

  static Equality equation_in(const std::string& text) {
    const std::size_t colon = text.find(':');
    const std::string equation = colon == std::string::npos ? text : text.substr(colon + 1);
    const bool at_point = equation.find_first_of("([") < equation.find('=');
    try {
      return equation;
    } catch (const std::invalid_argument& error) {
      if (colon != std::string::npos || !(at_point || std::ranges::count(text, '=') > 1)) throw;
      throw std::invalid_argument(error.what() + std::string("; a condition is written as \"x=1: u = 0\""));
    }
  }

  std::optional<Place> place_;
  Equality equation_;
};

/// A box that may start anywhere, with its boundary conditions.
struct Region {
  std::vector<Span> axes{{0, 1}, {0, 1}};
  std::vector<Boundary> ends{};  ///< As for a Box.
  /// On its side, a condition replaces `ends` and `periodic` for the unknowns that it names.
  std::vector<Condition> conditions{};
  bool periodic = false;  ///< On a line, in place of `ends`.
};

namespace detail {

inline Region region_of(Box box) {
  Region region{.axes = {}, .ends = std::move(box.ends)};
  for (const Formula& side : box.sides) region.axes.push_back({0, side});
  return region;
}

}  // namespace detail
}  // namespace plumb

#pragma pop_macro("I")
