// The names for a field of two axes, and for a sum of such fields.
#pragma once

#include <concepts>
#include <type_traits>
#include <utility>
#include <vector>

#include <plumb/core/whole.hpp>
#include <plumb/series/basis.hpp>

namespace plumb {

/// Σ c(k,l) φ_k(ξ) ψ_l(η), with φ and ψ the waves of x() and y(). On a rectangle (0,a)×(0,b), ξ = x/a and
/// η = y/b.
template <IntervalScalar I>
class Series : public Field<I> {
 public:
  /// The zero sine series, in the odd-odd class.
  Series() : Series(Modes{}, Modes{}) {}
  /// Zero.
  Series(const Modes& x, const Modes& y) : Series(Field<I>({x, y})) {}
  /// `coefficients(k, l)` belongs to the modes x[k] and y[l].
  Series(const Modes& x, const Modes& y, Matrix<I> coefficients)
      : Series(Field<I>({x, y}, std::move(coefficients))) {}
  explicit Series(Field<I> field) : Field<I>(std::move(field)) {
    detail::require(this->axes().size() == 2, "plumb::Series: the field must have two axes");
    detail::require(detail::has_whole_waves(this->axes()),
                    "plumb::Series: the waves must be sines or cosines");
  }

  [[nodiscard]] const Modes& x() const { return this->axes().at(0); }
  [[nodiscard]] const Modes& y() const { return this->axes().at(1); }
  /// The smallest class that its modes fit in.
  [[nodiscard]] Symmetry symmetry() const { return {detail::sine_parity(x()), detail::sine_parity(y())}; }
  /// Encloses the value at (ξ, η); the centre of the rectangle is (0.5, 0.5).
  [[nodiscard]] I operator()(const I& xi, const I& eta) const {
    return detail::value_at<I>(*this, {xi, eta});
  }
};

namespace detail {

template <IntervalScalar I>
bool is_sine_series(const Series<I>& f) {
  return same_waves(f.axes(), sine_shape({}));
}

}  // namespace detail

/// The sum of two series of the same waves. To add a sine to a cosine series, make one a MixedSeries.
template <IntervalScalar I>
Series<I> operator+(const Series<I>& f, const Series<I>& g) {
  detail::require(detail::same_waves(f.axes(), g.axes()),
                  "plumb::Series: to add a sine and a cosine series, write MixedSeries<I>(f) + g");
  return Series<I>(detail::added(f, g));
}

template <IntervalScalar I>
Series<I> operator*(const std::type_identity_t<I>& factor, const Series<I>& f) {
  return Series<I>(detail::scaled(f, factor));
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
  return Series<To>(detail::converted<To>(f));
}

/// One term of a series: the mode numbers on the two axes, and the coefficient.
template <IntervalScalar I>
struct Harmonic {
  detail::WholeMember i = 1;
  detail::WholeMember j = 1;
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
  Axes axes{mode(terms[0].i), mode(terms[0].j)};
  for (const Harmonic<I>& term : terms) axes = sum_of(std::move(axes), {mode(term.i), mode(term.j)});
  Field<I> total(axes);
  for (const Harmonic<I>& term : terms) total[place_of(axes, {term.i, term.j})] += term.coefficient;
  return Series<I>(std::move(total));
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
      if (detail::same_waves(part.axes(), f.axes())) {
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
std::vector<Field<I>> fields_of(const MixedSeries<I>& f) {
  return {f.parts().begin(), f.parts().end()};
}

}  // namespace detail
}  // namespace plumb
