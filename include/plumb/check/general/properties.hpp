// What is proved of a solution beyond its existence: enclosures, eigenvalues and stability.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include <plumb/check/general/eigenvalues.hpp>
#include <plumb/check/general/enclosure.hpp>
#include <plumb/check/general/proved_solution.hpp>

namespace plumb {

struct PropertyOptions {
  std::vector<std::string> enclose{};  ///< Numbers made of int(…), max(…) and min(…); at most 64.
  int eigenvalues = 0;                 ///< How many of the least to enclose; at most 60.
};

namespace detail {

inline constexpr std::size_t enclosure_limit = 64;

/// The class and the norm in which a solution was proved.
template <IntervalScalar I>
Setting setting_of(const ProvedSolution<I>& u) {
  return {std::make_shared<const Model>(fixed(u.problem().form())), waves_of(u.omega()), u.tuning()};
}

/// "Exactly 2 eigenvalues …", for a verdict.
inline std::string stability_text(const Result<int>& unstable) {
  if (!unstable) return "On its stability, the proof " + unstable.failure().message() + '.';
  const std::string start = "In the whole space, the flow linearised at it has ";
  if (*unstable == 0) return start + "only eigenvalues with a negative real part, so it is linearly stable.";
  return start + "exactly " + std::to_string(*unstable) + (*unstable == 1 ? " eigenvalue" : " eigenvalues") +
         " with a positive real part, counted with multiplicity, and none on the imaginary axis, so it is "
         "linearly "
         "unstable.";
}

/// The subject of the sentence on eigenvalues.
inline std::string eigenvalues_text(std::size_t count) {
  return "In the whole space, the " +
         (count == 1 ? "least eigenvalue" : std::to_string(count) + " least eigenvalues") +
         " of the equation's linearisation at it, with the sign that makes the leading part positive" +
         (count == 1 ? ", lies" : ", and counted with multiplicity, lie");
}

}  // namespace detail

/// Throws std::invalid_argument unless these properties can be asked of a solution of the problem. It is
/// quick, so a program may call it before it solves.
template <IntervalScalar I>
void validate(const Problem<I>& problem, const PropertyOptions& options) {
  using namespace detail;
  require(options.enclose.size() <= enclosure_limit, "plumb: at most 64 numbers can be enclosed at once");
  for (const std::string& text : options.enclose) require_quantity(problem.form(), Quantity(text));
  if (options.eigenvalues != 0) require_spectrum(Model(fixed(problem.form())), options.eigenvalues);
}

/// Encloses a number made of int(…) over the box, max(…) and min(…), at the true solution. Throws
/// std::invalid_argument outside the grammar of docs/enclosures.md.
template <IntervalScalar I>
Result<I> enclose(const ProvedSolution<I>& u, const std::string& quantity) {
  return detail::quantity_at_solution(u.problem().form(), detail::setting_of(u), u.omega(), u.findings(),
                                      detail::Quantity(quantity));
}

/// Encloses the `count` least eigenvalues of the linearisation at the true solution, with multiplicity, in
/// the whole space. Throws std::invalid_argument outside the limits of docs/stability.md.
template <IntervalScalar I>
Result<std::vector<I>> eigenvalues(const ProvedSolution<I>& u, int count) {
  using namespace detail;
  const Setting setting = setting_of(u);
  const auto found =
      least_eigenvalues<Narrow<I>>(setting, setting.arguments(u.omega()), u.findings().tube.partials, count);
  if (!found) return found.failure();
  std::vector<I> result;
  for (const Interval& eigenvalue : *found) result.push_back(convert<I>(eigenvalue));
  return result;
}

/// How many eigenvalues of the linearised flow have a positive real part, with algebraic multiplicity, in the
/// whole space. It also proves that none is imaginary. Throws std::invalid_argument unless the problem is a
/// flow.
template <IntervalScalar I>
Result<int> unstable_eigenvalues(const ProvedSolution<I>& u) {
  using namespace detail;
  const Setting setting = setting_of(u);
  return unstable_count<Narrow<I>>(setting, setting.arguments(u.omega()), u.findings().tube.partials);
}

template <IntervalScalar I>
class SolutionProperties;

/// Proves all that `options` ask for, or else fails. For a flow it also tries for the stability, whose
/// failure leaves the rest standing. Throws as `validate` does.
template <IntervalScalar I>
Result<SolutionProperties<I>> prove_properties(const ProvedSolution<I>& u,
                                               const PropertyOptions& options = {});

/// A proved solution, with what is proved of it. Only a proof makes one.
template <IntervalScalar I>
class SolutionProperties {
 public:
  [[nodiscard]] const ProvedSolution<I>& solution() const { return solution_; }
  /// What was asked for. Each text is ASCII that reads back as the same number.
  [[nodiscard]] const PropertyOptions& options() const { return options_; }
  /// One for each of options().enclose.
  [[nodiscard]] const std::vector<I>& enclosures() const { return enclosures_; }
  [[nodiscard]] const std::vector<I>& eigenvalues() const { return eigenvalues_; }
  /// For a flow, what unstable_eigenvalues gives.
  [[nodiscard]] const std::optional<Result<int>>& unstable() const { return unstable_; }

  /// The theorem, in plain text.
  [[nodiscard]] std::string statement() const {
    using namespace detail;
    std::string text = solution_.statement();
    std::vector<std::string> items;
    for (std::size_t k = 0; k < enclosures_.size(); ++k)
      items.push_back(options_.enclose[k] + " lies in " + interval_text(enclosures_[k]));
    if (!items.empty()) text += " Over the box, " + listed(items) + '.';
    items.clear();
    for (const I& eigenvalue : eigenvalues_) items.push_back(interval_text(eigenvalue));
    if (!items.empty()) text += ' ' + eigenvalues_text(items.size()) + " in " + listed(items) + '.';
    return unstable_ ? text + ' ' + stability_text(*unstable_) : text;
  }

  friend std::ostream& operator<<(std::ostream& out, const SolutionProperties& properties) {
    return out << "proved: " << properties.statement() << '\n';
  }

 private:
  friend Result<SolutionProperties> prove_properties<I>(const ProvedSolution<I>&, const PropertyOptions&);

  explicit SolutionProperties(ProvedSolution<I> solution) : solution_(std::move(solution)) {}

  ProvedSolution<I> solution_;
  PropertyOptions options_;
  std::vector<I> enclosures_, eigenvalues_;
  std::optional<Result<int>> unstable_;
};

template <IntervalScalar I>
Result<SolutionProperties<I>> prove_properties(const ProvedSolution<I>& u, const PropertyOptions& options) {
  validate(u.problem(), options);
  SolutionProperties<I> properties(u);
  for (const std::string& typed : options.enclose) {
    const std::string& text = properties.options_.enclose.emplace_back(detail::Quantity(typed).text());
    const Result<I> value = enclose(u, text);
    if (!value) return value.failure();
    properties.enclosures_.push_back(*value);
  }
  if (options.eigenvalues > 0) {
    const Result<std::vector<I>> least = eigenvalues(u, options.eigenvalues);
    if (!least) return least.failure();
    properties.options_.eigenvalues = options.eigenvalues;
    properties.eigenvalues_ = *least;
  }
  if (u.problem().form().flow) properties.unstable_.emplace(unstable_eigenvalues(u));
  return properties;
}

}  // namespace plumb
