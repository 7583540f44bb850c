// Sine and cosine series in two variables, their sums and their values.
#pragma once

#include <plumb/core/whole.hpp>
#include <plumb/interval/arrays.hpp>
#include <plumb/interval/eigen.hpp>
#include <plumb/interval/functions.hpp>
#include <plumb/interval/result.hpp>
#include <plumb/series/modes.hpp>

#include <cmath>
#include <concepts>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace plumb {
namespace detail {

/// Refuses a matrix of coefficients, samples or waves above 128 MB.
template <IntervalScalar I>
void check_size(int rows, int columns) {
  if (double(rows) * double(columns) * double(sizeof(I)) <= 128.0 * 1024 * 1024) return;
  throw std::length_error("plumb: a matrix of " + std::to_string(rows) + " x " + std::to_string(columns) +
                          " intervals is above the limit of 128 MB; lower the modes or the degree");
}

}  // namespace detail

/// Σ c(k,l) φ_k(ξ) ψ_l(η), with φ and ψ the waves of x() and y(). On a rectangle (0,a)×(0,b), ξ = x/a and
/// η = y/b. Interval coefficients stand for every series with coefficients in them.
template <IntervalScalar I>
class Series {
 public:
  /// The zero sine series, in the odd-odd class.
  Series() : Series(Modes{}, Modes{}) {}

  /// Zero. Each axis has at least one mode, and none above 8191.
  Series(const Modes& x, const Modes& y) : x_(checked(x)), y_(checked(y)) {
    detail::check_size<I>(x.size(), y.size());
    coefficients_.setConstant(x.size(), y.size(), I(0));
  }

  /// `coefficients(k, l)` belongs to the modes x[k] and y[l].
  Series(const Modes& x, const Modes& y, Matrix<I> coefficients)
      : x_(checked(x)), y_(checked(y)), coefficients_(std::move(coefficients)) {
    detail::require(coefficients_.rows() == x.size() && coefficients_.cols() == y.size(),
                    "plumb::Series: the size of the coefficient matrix does not match the modes");
  }

  [[nodiscard]] const Modes& x() const { return x_; }
  [[nodiscard]] const Modes& y() const { return y_; }
  [[nodiscard]] const Matrix<I>& coefficients() const { return coefficients_; }

  /// The smallest class that its modes fit in.
  [[nodiscard]] Symmetry symmetry() const { return {detail::sine_parity(x_), detail::sine_parity(y_)}; }

  /// Encloses the value at (ξ, η); the centre of the rectangle is (0.5, 0.5).
  [[nodiscard]] I operator()(const I& xi, const I& eta) const {
    const std::vector<I> across = waves(x_, xi), along = waves(y_, eta);
    I total;
    for (Eigen::Index l = y_.size(); l-- > 0;) {
      I column;
      for (Eigen::Index k = x_.size(); k-- > 0;) column += coefficients_(k, l) * across[std::size_t(k)];
      total += column * along[std::size_t(l)];
    }
    return total;
  }

 private:
  static Modes checked(const Modes& modes) {
    if (modes.highest > detail::highest_mode_limit) {
      throw std::length_error("plumb::Series: mode " + std::to_string(modes.highest) +
                              " is above the limit of 8191");
    }
    detail::require(modes.size() > 0, "plumb::Series: an axis has no mode");
    return modes;
  }

  /// sin(πt) or cos(πt); exact if t is a multiple of ½, as at the centre.
  static I wave_at(Wave wave, const I& t) {
    if (abs(t) < I(1e9)) {
      const long quarter_turns = std::lround(2 * t.lower());
      if (detail::identical(I(2) * t, I(quarter_turns))) {
        const long phase = (quarter_turns + (wave == Wave::cosine ? 1 : 0)) & 3;
        return I(phase % 2 == 0 ? 0 : 2 - phase);
      }
    }
    return wave == Wave::sine ? sin(I::pi() * t) : cos(I::pi() * t);
  }

  static std::vector<I> waves(const Modes& modes, const I& at) {
    std::vector<I> result;
    result.reserve(std::size_t(modes.size()));
    for (int k = 0; k < modes.size(); ++k) result.push_back(wave_at(modes.wave, I(modes[k]) * at));
    return result;
  }

  Modes x_, y_;
  Matrix<I> coefficients_;
};

namespace detail {

template <IntervalScalar I>
Shape shape_of(const Series<I>& f) {
  return {f.x(), f.y()};
}

template <IntervalScalar I>
bool is_sine_series(const Series<I>& f) {
  return f.x().wave == Wave::sine && f.y().wave == Wave::sine;
}

/// Applies `function` to every entry.
template <class To, class From, std::invocable<const From&> Function>
Matrix<To> entrywise(const Matrix<From>& a, const Function& function) {
  Matrix<To> result(a.rows(), a.cols());
  for (Eigen::Index k = 0; k < a.size(); ++k) result(k) = function(a(k));
  return result;
}

/// Adds to `total`, laid out as `shape`, those coefficients of `f` that it has a place for.
template <IntervalScalar I>
void accumulate(Matrix<I>& total, const Shape& shape, const Series<I>& f) {
  const auto holds = [](const Modes& modes, int n) {
    return n >= modes[0] && n <= modes.highest && modes[position(modes, n)] == n;
  };
  for (int l = 0; l < f.y().size(); ++l) {
    if (!holds(shape.y, f.y()[l])) continue;
    I* const column = total.col(position(shape.y, f.y()[l])).data();
    if (f.x()[0] == shape.x[0] && f.x()[1] == shape.x[1]) {
      add_arrays(column, column, f.coefficients().col(l).data(), std::min(f.x().size(), shape.x.size()));
      continue;
    }
    for (int k = 0; k < f.x().size(); ++k) {
      if (holds(shape.x, f.x()[k])) column[position(shape.x, f.x()[k])] += f.coefficients()(k, l);
    }
  }
}

/// `f` cut or padded to other modes of the same waves.
template <IntervalScalar I>
Series<I> reshaped(const Series<I>& f, const Shape& shape) {
  Matrix<I> total = Series<I>(shape.x, shape.y).coefficients();
  accumulate(total, shape, f);
  return {shape.x, shape.y, std::move(total)};
}

}  // namespace detail

/// The sum of two series of the same waves. To add a sine to a cosine series, make one a MixedSeries.
template <IntervalScalar I>
Series<I> operator+(const Series<I>& f, const Series<I>& g) {
  detail::require(detail::same_waves(detail::shape_of(f), detail::shape_of(g)),
                  "plumb::Series: to add a sine and a cosine series, write MixedSeries<I>(f) + g");
  const detail::Shape shape = detail::sum_of(detail::shape_of(f), detail::shape_of(g));
  Matrix<I> total = detail::reshaped(f, shape).coefficients();
  detail::accumulate(total, shape, g);
  return {shape.x, shape.y, std::move(total)};
}

template <IntervalScalar I>
Series<I> operator*(const std::type_identity_t<I>& factor, const Series<I>& f) {
  Matrix<I> c = f.coefficients();
  detail::scale_array(c.data(), c.data(), factor, c.size());
  return {f.x(), f.y(), std::move(c)};
}

template <IntervalScalar I>
Series<I> operator*(const Series<I>& f, const std::type_identity_t<I>& factor) {
  return factor * f;
}

template <IntervalScalar I>
Series<I> operator-(const Series<I>& f) {
  return I(-1) * f;
}

template <IntervalScalar I>
Series<I> operator-(const Series<I>& f, const Series<I>& g) {
  return f + I(-1) * g;
}

/// The same series in another scalar.
template <IntervalScalar To, IntervalScalar From>
Series<To> convert(const Series<From>& f) {
  return {f.x(), f.y(),
          detail::entrywise<To>(f.coefficients(), [](const From& c) { return convert<To>(c); })};
}

/// One term of a series: the mode numbers on the two axes, and the coefficient.
template <IntervalScalar I>
struct Harmonic {
  detail::Whole i = 1;
  detail::Whole j = 1;
  I coefficient = 1;
};

namespace detail {

template <IntervalScalar I>
Series<I> series_of(Wave wave, const std::vector<Harmonic<I>>& terms) {
  require(!terms.empty(), "plumb::sine_series, cosine_series: there is no term");
  const auto mode = [wave](int n) {
    require(n >= (wave == Wave::sine ? 1 : 0),
            "plumb::sine_series, cosine_series: sine modes start at 1, cosine modes at 0");
    return Modes{wave, n % 2 == 1 ? Parity::odd : Parity::even, n};
  };
  Shape shape{mode(terms[0].i), mode(terms[0].j)};
  for (const Harmonic<I>& term : terms) shape = sum_of(shape, Shape{mode(term.i), mode(term.j)});
  Matrix<I> total = Series<I>(shape.x, shape.y).coefficients();
  for (const Harmonic<I>& term : terms)
    total(position(shape.x, term.i), position(shape.y, term.j)) += term.coefficient;
  return {shape.x, shape.y, std::move(total)};
}

}  // namespace detail

/// Σ c sin(iπξ) sin(jπη), in the smallest class that holds the listed modes.
template <IntervalScalar I>
Series<I> sine_series(const std::vector<Harmonic<I>>& terms) {
  return detail::series_of(Wave::sine, terms);
}

/// Σ c cos(iπξ) cos(jπη).
template <IntervalScalar I>
Series<I> cosine_series(const std::vector<Harmonic<I>>& terms) {
  return detail::series_of(Wave::cosine, terms);
}

/// A sum of series of different waves, such as 1 + sin(πξ) sin(πη). Constants and series convert to it.
template <IntervalScalar I>
class MixedSeries {
 public:
  MixedSeries() = default;
  MixedSeries(Series<I> f) { parts_.push_back(std::move(f)); }
  template <std::convertible_to<I> Number>
  MixedSeries(const Number& constant) : MixedSeries(cosine_series<I>({{0, 0, I(constant)}})) {}

  /// One series for each pair of waves that occurs.
  [[nodiscard]] const std::vector<Series<I>>& parts() const { return parts_; }

  [[nodiscard]] I operator()(const I& xi, const I& eta) const {
    I total;
    for (const Series<I>& part : parts_) total += part(xi, eta);
    return total;
  }

  friend MixedSeries operator+(MixedSeries f, const MixedSeries& g) {
    for (const Series<I>& part : g.parts_) f.add(part);
    return f;
  }

  friend MixedSeries operator-(MixedSeries f, const MixedSeries& g) {
    for (const Series<I>& part : g.parts_) f.add(-part);
    return f;
  }

  friend MixedSeries operator-(const MixedSeries& f) { return MixedSeries() - f; }

 private:
  void add(const Series<I>& f) {
    for (Series<I>& part : parts_) {
      if (detail::same_waves(detail::shape_of(part), detail::shape_of(f))) {
        part = part + f;
        return;
      }
    }
    parts_.push_back(f);
  }

  std::vector<Series<I>> parts_;
};

template <IntervalScalar I>
MixedSeries<I> operator*(const std::type_identity_t<I>& factor, const MixedSeries<I>& f) {
  MixedSeries<I> result;
  for (const Series<I>& part : f.parts()) result = std::move(result) + factor * part;
  return result;
}

template <IntervalScalar I>
MixedSeries<I> operator*(const MixedSeries<I>& f, const std::type_identity_t<I>& factor) {
  return factor * f;
}

/// A constant and a series need not have the same waves, so their sum and difference are mixed.
template <IntervalScalar I>
MixedSeries<I> operator+(const std::type_identity_t<I>& constant, const Series<I>& f) {
  return MixedSeries<I>(constant) + f;
}

template <IntervalScalar I>
MixedSeries<I> operator+(const Series<I>& f, const std::type_identity_t<I>& constant) {
  return constant + f;
}

template <IntervalScalar I>
MixedSeries<I> operator-(const std::type_identity_t<I>& constant, const Series<I>& f) {
  return constant + -f;
}

template <IntervalScalar I>
MixedSeries<I> operator-(const Series<I>& f, const std::type_identity_t<I>& constant) {
  return -constant + f;
}

template <IntervalScalar To, IntervalScalar From>
MixedSeries<To> convert(const MixedSeries<From>& f) {
  MixedSeries<To> result;
  for (const Series<From>& part : f.parts()) result = std::move(result) + convert<To>(part);
  return result;
}

namespace detail {

template <IntervalScalar I>
Shapes shapes_of(const MixedSeries<I>& f) {
  Shapes result;
  for (const Series<I>& part : f.parts()) result.push_back(shape_of(part));
  return result;
}

/// Its value if `f` has no mode but the constant one, else null.
template <IntervalScalar I>
const I* as_constant(const MixedSeries<I>& f) {
  if (f.parts().size() != 1 || shape_of(f.parts()[0]) != constant_shape) return nullptr;
  return f.parts()[0].coefficients().data();
}

}  // namespace detail
}  // namespace plumb
