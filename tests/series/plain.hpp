// Fields, and their true values and integrals by the plainest means.
#pragma once

#include <algorithm>
#include <complex>
#include <functional>
#include <random>
#include <utility>

#include <plumb/series/ellipse.hpp>
#include <plumb/series/gauss.hpp>

#include "equation/checks.hpp"

namespace plain {

using namespace checks;
using detail::Axes;
using detail::Index;
using detail::Mode;
using plumb::Field;
using plumb::Modes;
using plumb::Wave;
using Point = std::array<double, 3>;
using Function = std::function<double(double)>;
using Complex = std::complex<double>;

inline Modes sine(int highest, Parity parity = Parity::any) { return {Wave::sine, parity, highest}; }
inline Modes cosine(int highest, Parity parity = Parity::any) { return {Wave::cosine, parity, highest}; }
inline Modes chebyshev(int highest, Parity parity = Parity::any) {
  return {Wave::chebyshev, parity, highest};
}
inline constexpr std::array all_waves{Wave::sine, Wave::cosine, Wave::quarter_sine, Wave::quarter_cosine};

inline Field<I> field_of(const Axes& axes, const std::vector<std::pair<Mode, I>>& terms) {
  Field<I> field(axes);
  for (const auto& [mode, c] : terms) field[detail::place_of(axes, mode)] = c;
  return field;
}

template <class T>
T wave_at(Wave wave, int k, T place) {
  if (wave == Wave::chebyshev) return std::cos(static_cast<double>(k) * std::acos(1.0 - 2.0 * place));
  const double number = wave == Wave::sine || wave == Wave::cosine ? k : k - 0.5;
  return wave == Wave::sine || wave == Wave::quarter_sine ? std::sin(number * pi * place)
                                                          : std::cos(number * pi * place);
}

/// The wave with a mean square of 1.
inline double unit_wave(Wave wave, int k, double place) {
  return (k > 0 ? std::sqrt(2.0) : 1) * wave_at(wave, k, place);
}

/// At a point of the unit box.
template <class T>
T value_of(const Field<I>& field, const std::array<T, 3>& place) {
  T sum = 0;
  for (Index k = 0; k < field.size(); ++k) {
    T term = detail::to_double(field[k]);
    for (std::size_t a = 0; a < field.axes().size(); ++a)
      term *= wave_at(field.axes()[a].wave, field.mode(k)[a], place[a]);
    sum += term;
  }
  return sum;
}

/// Over (0, 1), by the midpoint rule. That is exact for cosines below 2·count.
inline double mean_of(const Function& f, int count = 2000) {
  double sum = 0;
  for (int i = 0; i < count; ++i) sum += f((i + 0.5) / count);
  return sum / count;
}

/// No polynomial of degree below n is nearer to f on (0, 1), since this sum is 0 for each of them.
inline double least_distance(const Function& f, int n) {
  double most = 0;
  for (const int m : {n, n + 1, n + 2}) {
    double sum = 0;
    for (int j = 0; j <= m; ++j)
      sum += (j % m == 0 ? 0.5 : 1) * (j % 2 == 0 ? 1 : -1) * f((1 + std::cos(pi * j / m)) / 2);
    most = std::max(most, std::abs(sum) / m);
  }
  return std::max(most - 1e-13, 0.0);
}

inline bool holds(const I& x, double value, double error = 1e-12) {
  const double margin = error * (1 + std::abs(value));
  return x.lower() <= value + margin && value - margin <= x.upper();
}
inline bool holds(const detail::Complex& z, Complex value, double error = 1e-12) {
  return holds(z.re, value.real(), error) && holds(z.im, value.imag(), error);
}

/// The same numbers with every standard library.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}
  int whole(int low, int high) {
    return low + static_cast<int>(engine_() % static_cast<unsigned>(high - low + 1));
  }
  double real(double low, double high) { return low + (high - low) * whole(0, 1 << 20) / (1 << 20); }
  template <class T>
  T one_of(std::initializer_list<T> items) {
    return items.begin()[whole(0, static_cast<int>(items.size()) - 1)];
  }

  Field<I> field(int dimension) {
    Axes axes;
    for (int a = 0; a < dimension; ++a)
      axes.push_back({one_of({Wave::sine, Wave::cosine}), one_of({Parity::odd, Parity::even, Parity::any}),
                      whole(2, 5)});
    return field(axes);
  }
  Field<I> field(const Axes& axes) {
    Field<I> result(axes);
    for (Index k = 0; k < result.size(); ++k) result[k] = real(-1, 1);
    return result;
  }
  Point point() { return {real(0, 1), real(0, 1), real(0, 1)}; }

 private:
  std::mt19937 engine_;
};

}  // namespace plain
