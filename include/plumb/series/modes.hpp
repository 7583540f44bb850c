// Which waves a series is made of, and what sums and products do to them.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <stdexcept>
#include <utility>
#include <vector>

#include <plumb/core/result.hpp>

namespace plumb {

/// The basis of an axis, on 0 ≤ ξ ≤ 1. A `Series` has only the first two.
enum class Wave {
  sine,            ///< sin nπξ
  cosine,          ///< cos nπξ
  quarter_sine,    ///< sin (n − ½)πξ, for a Dirichlet end at 0 and a Neumann end at 1
  quarter_cosine,  ///< cos (n − ½)πξ, for the opposite
  chebyshev        ///< The polynomial T_n(1 − 2ξ), which is cos nθ for ξ = sin²(θ/2)
};

/// Which mode numbers occur on an axis.
enum class Parity { odd, even, any };

/// A symmetry class of sine series. Odd modes are symmetric about the axis' midpoint, even modes
/// antisymmetric. Positive solutions are odd-odd; {any, any} is the whole space.
struct Symmetry {
  Parity x = Parity::odd;
  Parity y = Parity::odd;
  friend bool operator==(const Symmetry&, const Symmetry&) = default;
};

inline constexpr Symmetry whole_space{Parity::any, Parity::any};

/// The functions of a basis with all numbers n ≤ `highest` of a parity. Quarter waves have the parity `any`.
struct Modes {
  Wave wave = Wave::sine;
  Parity parity = Parity::odd;
  int highest = 1;

  /// The k-th mode number, counted from 0.
  [[nodiscard]] int operator[](std::ptrdiff_t k) const { return first() + step() * static_cast<int>(k); }
  [[nodiscard]] int size() const { return highest < first() ? 0 : (highest - first()) / step() + 1; }
  friend bool operator==(const Modes&, const Modes&) = default;

 private:
  [[nodiscard]] int step() const { return parity == Parity::any ? 1 : 2; }
  [[nodiscard]] int first() const {
    if (parity == Parity::odd) return 1;
    return wave == Wave::cosine || wave == Wave::chebyshev ? 0 : step();
  }
};

namespace detail {

using Index = std::ptrdiff_t;
/// The modes of a series, on each of one to three axes. Its class is the same without the highest numbers.
using Axes = std::vector<Modes>;
using Mode = std::array<int, 3>;  ///< The number on each axis, and 0 on those that the box lacks.
/// The modes of several series.
using Shapes = std::vector<Axes>;

inline constexpr int highest_mode_limit = 8191;
inline constexpr Modes constant_mode{Wave::cosine, Parity::even, 0};

/// A wave is the sine or the cosine of (n − lag/2)πξ.
struct WaveForm {
  bool sine;
  int lag;
};

/// Code that needs waves asks this, so that a polynomial cannot pass for one.
inline WaveForm form_of(Wave wave) {
  switch (wave) {
    case Wave::sine:
      return {true, 0};
    case Wave::cosine:
      return {false, 0};
    case Wave::quarter_sine:
      return {true, 1};
    case Wave::quarter_cosine:
      return {false, 1};
    case Wave::chebyshev:
      break;
  }
  throw std::invalid_argument("plumb: this needs a series of waves, and not of polynomials");
}

inline Wave wave_of(WaveForm form) {
  if (form.lag == 0) return form.sine ? Wave::sine : Wave::cosine;
  return form.sine ? Wave::quarter_sine : Wave::quarter_cosine;
}

/// The number of half periods of a wave on its axis. It is exact.
inline double frequency(Wave wave, int n) { return n - form_of(wave).lag / 2.0; }

inline bool is_quarter(Wave wave) { return wave == Wave::quarter_sine || wave == Wave::quarter_cosine; }

inline bool is_polynomial(const Axes& axes) {
  return std::ranges::any_of(axes, [](const Modes& modes) { return modes.wave == Wave::chebyshev; });
}

/// Whether the axes have only sines and cosines of whole numbers.
inline bool has_whole_waves(const Axes& axes) {
  return std::ranges::all_of(axes,
                             [](const Modes& m) { return m.wave == Wave::sine || m.wave == Wave::cosine; });
}

inline bool is_constant(const Axes& axes) {
  return std::ranges::all_of(axes, [](const Modes& modes) { return modes == constant_mode; });
}

/// The k with modes[k] = n, and −1 for a mode that is not there.
inline int position(const Modes& modes, int n) {
  const int k = modes.parity == Parity::any ? n - modes[0] : (n - modes[0]) / 2;
  return k >= 0 && n <= modes.highest && modes[k] == n ? k : -1;
}

inline Index count_of(const Axes& axes) {
  Index count = 1;
  for (const Modes& modes : axes) count *= modes.size();
  return count;
}

/// The first axis runs fastest.
inline Mode mode_at(const Axes& axes, Index place) {
  Mode mode{};
  for (std::size_t a = 0; a < axes.size(); ++a) {
    const Index size = axes[a].size();
    mode[a] = axes[a][place % size];
    place /= size;
  }
  return mode;
}

/// The inverse of mode_at, and −1 for a mode that is not there.
inline Index place_of(const Axes& axes, const Mode& mode) {
  Index place = 0;
  for (std::size_t a = axes.size(); a-- > 0;) {
    const int k = position(axes[a], mode[a]);
    if (k < 0) return -1;
    place = place * axes[a].size() + k;
  }
  return place;
}

/// 1 over the mean square of the wave: the square of the amplitude that makes it a unit vector.
inline int amplitude_square(const Mode& mode) {
  return (mode[0] > 0 ? 2 : 1) * (mode[1] > 0 ? 2 : 1) * (mode[2] > 0 ? 2 : 1);
}

inline Parity joined(Parity p, Parity q) { return p == q ? p : Parity::any; }

/// The parity of the sine modes that behave like `modes` under ξ → 1 − ξ.
inline Parity sine_parity(const Modes& modes) {
  if (modes.wave == Wave::sine || modes.parity == Parity::any) return modes.parity;
  return modes.parity == Parity::odd ? Parity::even : Parity::odd;
}

inline bool is_antisymmetric(const Modes& modes) { return sine_parity(modes) == Parity::even; }

/// The functions of another basis that have the same symmetry and the same highest number.
inline Modes with_wave(const Modes& modes, Wave wave) {
  return {wave, sine_parity({wave, sine_parity(modes), 0}), modes.highest};
}

/// A class of waves, as one of polynomials if `like` is made of those.
inline Axes in_basis_of(const Axes& like, Axes waves) {
  for (std::size_t a = 0; a < waves.size() && is_polynomial(like); ++a)
    waves[a] = with_wave(waves[a], Wave::chebyshev);
  return waves;
}

/// The modes of the derivative, with at least one.
inline Modes derivative_of(Modes modes) {
  if (modes.wave == Wave::chebyshev) {
    modes.parity = sine_parity(modes);  // Even and odd change places.
  } else {
    modes.wave = wave_of({!form_of(modes.wave).sine, form_of(modes.wave).lag});
  }
  modes.highest = std::max(modes.highest, modes[0]);
  return modes;
}

inline bool same_waves(const Axes& a, const Axes& b) {
  return std::ranges::equal(a, b, {}, &Modes::wave, &Modes::wave);
}

inline bool same_class(const Axes& a, const Axes& b) {
  return same_waves(a, b) && std::ranges::equal(a, b, {}, &Modes::parity, &Modes::parity);
}

/// The modes of the class up to these numbers, and at least one on each axis.
inline Axes up_to(Axes axes, const Mode& highest) {
  for (std::size_t a = 0; a < axes.size(); ++a) axes[a].highest = std::max(highest[a], axes[a][0]);
  return axes;
}

/// The modes of a sum; the waves are the same.
inline Axes sum_of(Axes axes, const Axes& other) {
  for (std::size_t a = 0; a < axes.size(); ++a) {
    const Modes &m = axes[a], &n = other.at(a);
    axes[a] = {m.wave, joined(m.parity, n.parity), std::max(m.highest, n.highest)};
  }
  return axes;
}

/// The modes of a product: the sums and differences of the mode numbers.
inline Modes product_of(const Modes& m, const Modes& n) {
  Parity parity = m.parity == n.parity ? Parity::even : Parity::odd;
  if (m.parity == Parity::any || n.parity == Parity::any) parity = Parity::any;
  const WaveForm left = form_of(m.wave), right = form_of(n.wave);
  return {wave_of({left.sine != right.sine, left.lag == right.lag ? 0 : 1}), parity, m.highest + n.highest};
}

inline Axes product_of(Axes axes, const Axes& other) {
  for (std::size_t a = 0; a < axes.size(); ++a) axes[a] = product_of(axes[a], other.at(a));
  return axes;
}

inline Axes power_of(const Axes& axes, int exponent) {
  Axes result(axes.size(), constant_mode);
  for (int k = 0; k < exponent; ++k) result = product_of(std::move(result), axes);
  return result;
}

/// Adds to the modes of a sum of series, which has one entry for each choice of waves.
inline void include(Shapes& shapes, const Axes& shape) {
  for (Axes& known : shapes) {
    if (same_waves(known, shape)) {
      known = sum_of(std::move(known), shape);
      return;
    }
  }
  shapes.push_back(shape);
}

inline Shapes sum_of(Shapes left, const Shapes& right) {
  for (const Axes& shape : right) include(left, shape);
  return left;
}

inline Shapes product_of(const Shapes& left, const Shapes& right) {
  Shapes result;
  for (const Axes& s : left) {
    for (const Axes& t : right) include(result, product_of(s, t));
  }
  return result;
}

/// The sine parity that all these functions have on an axis.
inline Parity common_parity(const Shapes& shapes, std::size_t axis) {
  Parity parity = shapes.empty() ? Parity::odd : sine_parity(shapes[0].at(axis));
  for (const Axes& shape : shapes) parity = joined(parity, sine_parity(shape.at(axis)));
  return parity;
}

/// Whether all these functions have each symmetry of a class.
inline bool in_class(const Shapes& shapes, const Axes& waves) {
  for (std::size_t a = 0; a < waves.size(); ++a) {
    if (joined(common_parity(shapes, a), sine_parity(waves[a])) != sine_parity(waves[a])) return false;
  }
  return true;
}

inline Mode highest_of(const Shapes& shapes) {
  Mode highest{};
  for (const Axes& axes : shapes) {
    for (std::size_t a = 0; a < axes.size(); ++a) highest[a] = std::max(highest[a], axes[a].highest);
  }
  return highest;
}

// A Symmetry names a class of two axes of sines.

inline Axes sine_shape(Symmetry symmetry, int x = 0, int y = 0) {
  return up_to({{Wave::sine, symmetry.x}, {Wave::sine, symmetry.y}}, {x, y});
}

/// The smallest class that holds every function of these shapes.
inline Symmetry symmetry_of(const Shapes& shapes) {
  return {common_parity(shapes, 0), common_parity(shapes, 1)};
}

}  // namespace detail
}  // namespace plumb
