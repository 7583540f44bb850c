// Not trusted: the search for many approximate solutions of a model. docs/many-solutions.md describes it.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <random>
#include <utility>
#include <vector>

#include <plumb/approx/deflation.hpp>
#include <plumb/approx/problem.hpp>
#include <plumb/check/general/identity.hpp>

namespace plumb::detail {

/// Finds solutions on one set of modes, from guesses and from random starts. The same seed gives the same
/// starts with every standard library.
class SolutionSearch {
 public:
  /// The model must outlive it.
  template <class = OnUse>
  SolutionSearch(const Model& model, bool polynomial, std::uint32_t seed, std::size_t most)
      : model_(model),
        polynomial_(polynomial),
        highest_(search_modes(model, polynomial)),
        zero_(from({})),
        deflation_(model, waves_of(zero_)),
        random_(seed),
        most_(most) {}

  /// In the order in which they were found.
  [[nodiscard]] const std::vector<State<double>>& found() const { return found_; }
  [[nodiscard]] bool is_full() const { return found_.size() >= most_; }

  /// Keeps a solution from elsewhere, and looks for its images.
  template <class = OnUse>
  void add(const State<double>& solution) {
    State<double> coarse = in_its_class(model_, from(solution));
    if (newton(model_, coarse)) keep(coarse);
  }

  /// Plain Newton steps from 0.
  template <class = OnUse>
  void start_from_zero() {
    add(zero_);
  }

  /// A deflated run from 0 or from a known solution, moved along a few waves. The first starts take the
  /// lowest waves one by one.
  template <class = OnUse>
  void start_at_random() {
    constexpr int single_waves = 12;
    const bool single = starts_ < single_waves;
    const State<double> direction = from(single ? one_wave(starts_) : some_waves());
    const State<double> base =
        single || found_.empty() || below(2) == 0 ? zero_ : from(found_[below(found_.size())]);
    ++starts_;
    State<double> state = in_its_class(model_, moved(base, amplitude(base, direction), direction));
    if (deflation_.approach(state) && newton(model_, state, quick)) keep(state);
  }

 private:
  static constexpr Effort quick{.steps = 12};

  /// On a line, modes cost little, and layers need many.
  template <class = OnUse>
  static Mode search_modes(const Model& model, bool polynomial) {
    Mode highest = first_modes(model, {}, {}, polynomial);
    if (model.dimension() == 1) highest[0] = (polynomial ? 3 : 2) * (highest[0] + 1) - 1;
    return highest;
  }

  template <class = OnUse>
  [[nodiscard]] State<double> from(const Guess& guess) const {
    return projected(model_, {}, guess, highest_, polynomial_);
  }

  std::size_t below(std::size_t count) { return random_() % count; }
  /// From −1 to 1.
  double uniform() { return std::ldexp(static_cast<double>(random_()), -31) - 1; }

  /// Series of waves up to this number, all 0.
  template <class = OnUse>
  [[nodiscard]] State<double> waves_up_to(int number) const {
    State<double> waves;
    for (std::size_t j = 0; j < model_.size(); ++j)
      waves.emplace_back(model_.axes(j, false, {number, number, number}));
    return waves;
  }

  /// The wave with this place in the order of μ, in each unknown.
  template <class = OnUse>
  State<double> one_wave(int place) {
    State<double> waves = waves_up_to(place + 1);
    for (std::size_t j = 0; j < waves.size() && model_.order(j) > 0; ++j) {
      const Matrix<double> mu = laplace_eigenvalues(model_.lengths(), waves[j].axes());
      std::vector<std::pair<double, Index>> order;
      for (Index k = 0; k < mu.size(); ++k) order.emplace_back(mu(k), k);
      std::ranges::sort(order);
      waves[j][order[static_cast<std::size_t>(place)].second] = j == 0 ? 1 : uniform();
    }
    return waves;
  }

  /// Random low waves. On each axis they have the even numbers, the odd ones or all, and so lie in a random
  /// class.
  template <class = OnUse>
  State<double> some_waves() {
    constexpr std::array most_by_dimension{10, 4, 2};
    const auto most = static_cast<std::size_t>(most_by_dimension[model_.dimension() - 1]);
    State<double> waves = waves_up_to(2 + static_cast<int>(below(most)));
    std::array<std::size_t, 3> parities{};
    for (std::size_t& parity : parities) parity = below(3);
    for (std::size_t j = 0; j < waves.size() && model_.order(j) > 0; ++j) {
      for (Index k = 0; k < waves[j].size(); ++k) {
        bool kept = true;
        for (std::size_t a = 0; a < model_.dimension(); ++a)
          kept = kept && static_cast<std::size_t>(waves[j].mode(k)[a] % 2) != parities[a];
        waves[j][k] = kept ? std::pow(uniform(), 3) : 0;
      }
    }
    return waves;
  }

  /// How far to go along a direction: mostly to where the residual turns orthogonal to it, which finds the
  /// sizes of the problem's solutions without being told. Otherwise it is about the size of those already
  /// known.
  template <class = OnUse>
  double amplitude(const State<double>& base, const State<double>& direction) {
    constexpr int lowest = -8, highest = 14;  // Powers of 2.
    constexpr double spread = 2;
    const double length = deflation_.vector(direction).norm() + 1e-100;
    const Jacobian jacobian(model_, base);
    std::vector<double> roots;
    const Eigen::VectorXd along = jacobian.vector(direction, false);
    for (const double sign : {-1.0, 1.0}) {
      double last = 0;
      for (int power = lowest; power <= highest && jacobian.finite(); ++power) {
        const double a = std::ldexp(sign, power) / length;
        const double value =
            along.dot(jacobian.vector(galerkin_residual(model_, moved(base, a, direction)), true));
        if (!std::isfinite(value)) break;
        if (last * value < 0) roots.push_back(a * (1 + last / (last - value)) / 2);
        last = value;
      }
    }
    if (!roots.empty() && below(4) > 0) return roots[below(roots.size())];
    const double typical = deflation_.typical_size(), sign = below(2) == 0 ? -1 : 1;
    return sign * std::exp2(spread * uniform()) * (typical > 0 ? typical : 1) / length;
  }

  /// Keeps a new solution that its modes resolve, and then its images that are near solutions too.
  template <class = OnUse>
  void keep(const State<double>& solution) {
    constexpr double resolved = 0.02;  // The share of its last modes.
    if (is_full() || !(deflation_.vector(solution).norm() < 1e40) || !deflation_.add(solution)) return;
    for (std::size_t a = 0; a < model_.dimension(); ++a) {
      const Decay decay = decay_of(solution, model_.size(), a);
      if (decay.edge > resolved * decay.all + 1e-30) return;
    }
    found_.push_back(solution);
    for (const Sampler& image : images_of(solution)) {
      State<double> state = in_its_class(model_, from(Guess(image)));
      if (newton(model_, state, quick)) keep(state);
    }
  }

  /// The negative, the mirror image on each axis, and the exchange of each two neighbouring axes.
  template <class = OnUse>
  [[nodiscard]] std::vector<Sampler> images_of(const State<double>& solution) const {
    using Points = std::vector<std::vector<double>>;
    const auto values = [&](std::size_t j, const Points& points) {
      return typed_values(model_.form(), solution, j, points);
    };
    std::vector<Sampler> images{
        [=](std::size_t j, const Points& points) -> Matrix<double> { return -values(j, points); }};
    for (std::size_t a = 0; a < model_.dimension(); ++a) {
      images.emplace_back([=](std::size_t j, Points points) {
        for (double& xi : points[a]) xi = 1 - xi;
        return values(j, points);
      });
      if (a == 0) continue;
      images.emplace_back([=](std::size_t j, Points points) {
        const Index inner = a == 1 ? 1 : std::ssize(points[0]), m = std::ssize(points[a - 1]),
                    n = std::ssize(points[a]);
        const Index rows = std::ssize(points[0]);
        std::swap(points[a - 1], points[a]);
        const Matrix<double> turned = values(j, points);
        Matrix<double> result(rows, turned.size() / rows);
        for (Index k = 0; k < result.size(); ++k) {
          const Index first = k / inner % m, second = k / (inner * m) % n, outer = k / (inner * m * n);
          result(k) = turned(k % inner + inner * (second + n * (first + m * outer)));
        }
        return result;
      });
    }
    return images;
  }

  const Model& model_;
  bool polynomial_;
  Mode highest_;
  State<double> zero_;
  Deflation deflation_;
  std::mt19937 random_;
  std::size_t most_;
  int starts_ = 0;
  std::vector<State<double>> found_;
};

}  // namespace plumb::detail
