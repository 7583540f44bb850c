// What the certificates of problems in the general form share: the problem, the series and the norm.
#pragma once

#include <plumb/certificate/reader.hpp>
#include <plumb/check/general/setting.hpp>
#include <plumb/equation/problem.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace plumb::detail::certificates {

inline constexpr std::array<std::string_view, 2> boundary_names{"dirichlet", "neumann"};
inline constexpr std::size_t condition_limit = 200;

/// Runs a step of the library on a value of the file, and gives what it refuses that value's place.
template <std::invocable Step>
std::invoke_result_t<Step> at_place(const Json& value, const Step& step) {
  try {
    return step();
  } catch (const std::logic_error& error) {
    const std::string cause = cause_of(error);
    value.reject(cause.substr(0, cause.find('\n')));
  }
}

/// What `read` makes of each element of a list that must have from `least` to `most`.
template <std::invocable<const Json&> Read>
std::vector<std::invoke_result_t<Read, const Json&>> read_list(const Json& list, std::size_t least,
                                                               std::size_t most, const Read& read) {
  std::size_t count = 0;
  list.each_element([&](const Json&) { ++count; });
  if (count < least || count > most) {
    list.reject("the list has " + std::to_string(count) + " elements, and needs " + std::to_string(least) +
                (least == most ? "" : " to " + std::to_string(most)));
  }
  std::vector<std::invoke_result_t<Read, const Json&>> result;
  list.each_element([&](const Json& value) { result.push_back(read(value)); });
  return result;
}

inline Formula read_formula(const Json& value) {
  const std::string text = value.text("a formula in a string");
  return at_place(value, [&] { return Formula(text); });
}

/// A plain problem has the key "box". Any other has "axes" in its place, so that no older checker takes it.
inline Region read_region(const JsonObject& object) {
  const auto read_span = [](const Json& ends) {
    const std::vector<Formula> both = read_list(ends, 2, 2, read_formula);
    return Span{both[0], both[1]};
  };
  const auto read_condition = [](const Json& condition) {
    const std::string text = condition.text("a condition in a string");
    return at_place(condition, [&] { return Condition(text); });
  };
  Region region;
  if (object.has("axes")) {
    if (object.has("box")) object["box"].reject("a problem has either \"box\" or \"axes\"");
    region = {read_list(object["axes"], 1, 3, read_span),
              {},
              read_list(object["conditions"], 0, condition_limit, read_condition),
              object["periodic"].boolean()};
  } else {
    region = region_of({read_list(object["box"], 1, 3, read_formula)});
  }
  region.ends = read_list(object["boundary"], region.axes.size(), region.axes.size(),
                          [](const Json& kind) { return read_name<Boundary>(kind, boundary_names); });
  return region;
}

template <IntervalScalar I>
Problem<I> read_problem(const Json& value) {
  const JsonObject object(value);
  const std::vector<Equality> equations =
      read_list(object["equations"], 1, symbolic::max_unknowns, [](const Json& equation) {
        const std::string text = equation.text("an equation in a string");
        return at_place(equation, [&] { return Equality(text); });
      });
  const Region region = read_region(object);
  Parameters parameters;
  for (const auto& [name, formula] : object["parameters"].members())
    parameters.emplace(name, read_formula(formula));
  return at_place(value, [&] { return Problem<I>(equations, region, parameters); });
}

/// A series whose coefficients stay in the text until they are needed.
struct FieldData {
  Axes axes;
  Json coefficients;  ///< A list, or the one number of a constant.

  template <IntervalScalar I>
  [[nodiscard]] Field<I> enclosure() const {
    Field<I> field(axes);
    Eigen::Index place = 0;
    const auto take = [&](const Json& value) { field[place++] = I(number_text(value)); };
    if (coefficients.is_array()) {
      coefficients.each_element(take);
    } else {
      take(coefficients);
    }
    return field;
  }
};

template <IntervalScalar I>
std::vector<Field<I>> enclosures(const std::vector<FieldData>& data) {
  std::vector<Field<I>> fields;
  fields.reserve(data.size());
  for (const FieldData& field : data) fields.push_back(field.enclosure<I>());
  return fields;
}

/// Reads the series of one file. As SeriesReader, it takes the sizes of all before any coefficient.
class FieldReader {
 public:
  FieldReader(std::vector<Boundary> ends, std::size_t unknowns)
      : ends_(std::move(ends)), unknowns_(unknowns) {}

  std::vector<FieldData> fields(const Json& list, std::size_t count) {
    std::vector<FieldData> result =
        read_list(list, count, count, [&](const Json& value) { return field(value); });
    std::size_t cells = unknowns_;
    for (std::size_t a = 0; a < ends_.size(); ++a) {
      int highest = 0;
      for (const FieldData& data : result) highest = std::max(highest, data.axes[a].highest);
      cells *= std::size_t(highest) + 1;
    }
    if (cells > grid_limit) list.reject("these series have more modes together than the limit of 2^22");
    return result;
  }

  /// To be called last.
  void check_coefficients() const {
    for (const Json& list : unchecked_)
      list.each_element([](const Json& value) { least_of(value, Form::number); });
  }

 private:
  FieldData field(const Json& value) {
    const std::size_t d = ends_.size();
    if (!value.is_object()) {
      least_of(value, Form::number);
      return {Axes(d, constant_mode), value};
    }
    const JsonObject object(value);
    const std::vector<Parity> parities = read_list(
        object["parity"], d, d, [](const Json& name) { return read_name<Parity>(name, parity_names); });
    // A polynomial has "degree" in the place of "highest", so that no older checker takes it for waves.
    const bool polynomial = object.has("degree");
    const Json top = object[polynomial ? "degree" : "highest"];
    if (polynomial && object.has("highest")) top.reject("a series has either \"degree\" or \"highest\"");
    const std::vector<int> highest =
        read_list(top, d, d, [](const Json& n) { return read_integer(n, 0, mode_limit); });
    std::vector<Wave> waves;
    for (const Boundary end : ends_) waves.push_back(end == Boundary::dirichlet ? Wave::sine : Wave::cosine);
    if (object.has("waves"))
      waves = read_list(object["waves"], d, d,
                        [](const Json& name) { return read_name<Wave>(name, wave_names); });
    FieldData data{{}, object["coefficients"]};
    for (std::size_t a = 0; a < d; ++a)
      data.axes.push_back({polynomial ? Wave::chebyshev : waves[a], parities[a], highest[a]});
    const Eigen::Index size = count_of(data.axes);
    if (size == 0) top.reject("an axis has no mode");
    if (size > field_limit) top.reject("the series has more coefficients than the limit of 2^21");
    Eigen::Index count = 0;
    data.coefficients.each_element([&](const Json&) { ++count; });
    if (count != size) {
      data.coefficients.reject("there are " + std::to_string(count) + " coefficients for " +
                               std::to_string(size) + " modes");
    }
    coefficients_ += std::size_t(size);
    if (coefficients_ > coefficient_limit) {
      data.coefficients.reject("the file has more coefficients than the limit of " +
                               std::to_string(coefficient_limit));
    }
    unchecked_.push_back(data.coefficients);
    return data;
  }

  std::vector<Boundary> ends_;
  std::size_t unknowns_;
  std::size_t coefficients_ = 0;
  std::vector<Json> unchecked_;
};

inline Tuning read_tuning(const Json& tuning, std::size_t unknowns) {
  const JsonObject object(tuning);
  const auto from = [](double least, const char* rule) {
    return [least, rule](const Json& value) {
      const double x = read_double(value);
      if (!(x >= least && x <= 1e100)) value.reject(rule);
      return x;
    };
  };
  return {
      read_list(object["shifts"], unknowns, unknowns, from(0, "a shift must be from 0 to 1e100")),
      read_list(object["scales"], unknowns, unknowns, from(1e-100, "a scale must be from 1e-100 to 1e100"))};
}

}  // namespace plumb::detail::certificates
