// What a certificate says, as exact text in no scalar. Whatever is malformed or over a limit is refused here.
#pragma once

#include <plumb/certificate/json.hpp>
#include <plumb/interval/functions.hpp>
#include <plumb/interval/interval.hpp>
#include <plumb/interval/text.hpp>
#include <plumb/series/modes.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <concepts>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <variant>
#include <vector>

namespace plumb::detail::certificates {

/// In the order of Wave and of Parity.
inline constexpr std::array<std::string_view, 2> wave_names{"sine", "cosine"};
inline constexpr std::array<std::string_view, 3> parity_names{"odd", "even", "any"};

/// A series whose coefficients stay in the text until they are needed.
struct SeriesData {
  Modes x, y;
  Json rows;

  /// Calls visit(k, l, coefficient).
  template <std::invocable<int, int, const Json&> Visit>
  void each_coefficient(const Visit& visit) const {
    int k = 0;
    rows.each_element([&](const Json& row) {
      int l = 0;
      row.each_element([&](const Json& coefficient) { visit(k, l++, coefficient); });
      ++k;
    });
  }
};

/// A node of a branch, as the file spells it.
struct NodeData {
  std::string lambda;
  SeriesData omega;
};

/// What a certificate of uniqueness proposes.
struct UniquenessData {
  int p;
  std::vector<NodeData> nodes;
};

/// A term of f, as the file spells it.
struct TermData {
  int power;
  bool modulus;
  std::vector<SeriesData> parts;
};

/// What a certificate of one solution proposes.
struct SolutionData {
  std::vector<TermData> terms;
  std::string sigma;
  Symmetry symmetry;
  SeriesData omega;
};

/// It refers to the text that it was read from.
struct CertificateData {
  std::string width, height;
  std::variant<UniquenessData, SolutionData> claim;
};

/// Refuses an exponent above the limits, before any power is formed.
inline void check_exponents(std::string_view text) {
  bool hex = false;
  for (std::size_t k = 0; k < text.size(); ++k) {
    const char c = text[k];
    hex = c == 'x' || c == 'X' || (hex && c != '/' && c != ',');
    if (hex ? c != 'p' && c != 'P' : c != 'e' && c != 'E') continue;
    std::string_view rest = text.substr(k + 1);
    if (rest.starts_with('+')) rest.remove_prefix(1);
    const long limit = hex ? binary_exponent_limit : decimal_exponent_limit;
    long exponent = 0;
    const std::errc error = std::from_chars(rest.data(), rest.data() + rest.size(), exponent).ec;
    if (error == std::errc::result_out_of_range || exponent > limit || exponent < -limit) {
      throw std::length_error("the exponent of " + quoted_text(text) + " is beyond the limit of " +
                              std::to_string(limit));
    }
  }
}

/// Whether a value must be one number, or may also be "[a, b]".
enum class Form { number, interval };

inline std::string number_text(const Json& value) { return value.text("a number, or one in a string"); }

/// The lower end of `value`, once all of it is found to have the given form.
inline Rational least_of(const Json& value, Form form) {
  const std::string text = number_text(value);
  ExactEnds ends;
  try {
    TextReader reader(text);
    if (text.find(minus_sign) != std::string::npos) throw std::invalid_argument("a minus must be ASCII here");
    check_exponents(text);
    if (form == Form::number) return reader.number();
    ends = reader.interval();
  } catch (const std::logic_error& error) {
    value.reject(cause_of(error));
  }
  if (!ends.lower || !ends.upper) value.reject("both ends must be finite");
  return std::move(*ends.lower);
}

/// A valid number or interval in one spacing, which needs no escape in JSON and fits on one line.
inline std::string evenly_spaced(std::string_view text) {
  std::string result;
  for (const char c : text) {
    if (c > ' ') result += c;
    if (c == ',') result += ' ';
  }
  return result;
}

/// For a number that is compared or named exactly, so that it may not be rounded.
inline double read_double(const Json& value) {
  least_of(value, Form::number);
  const Interval x(number_text(value));
  if (!is_point(x)) value.reject("this must be a binary fraction that a double holds exactly");
  return x.lower();
}

inline int read_integer(const Json& value, int least, int most) {
  const Rational number = least_of(value, Form::number);
  if (!number.is_integer() || number < Rational(least) || number > Rational(most)) {
    value.reject("expected an integer from " + std::to_string(least) + " to the limit of " +
                 std::to_string(most) + ", found " + quoted_text(number_text(value)));
  }
  return static_cast<int>(*number.to_long());
}

/// The version of a file, from 1 to `latest_format`.
inline int read_format(const Json& value) {
  const Rational version = least_of(value, Form::number);
  for (int known = 1; known <= latest_format; ++known) {
    if (version == Rational(known)) return known;
  }
  value.reject("version " + quoted_text(number_text(value)) + " is " +
               (version > Rational(latest_format) ? "a later version than" : "not one that") +
               " this release reads; it reads up to format " + std::to_string(latest_format));
}

/// Refuses a list of more than `node_limit` elements before any of them is read.
inline void check_length(const Json& list, const std::string& noun) {
  std::size_t count = 0;
  list.each_element([&](const Json& element) {
    if (++count > node_limit)
      element.reject("there are more " + noun + " than the limit of " + std::to_string(node_limit));
  });
}

inline std::string read_side(const Json& value) {
  if (least_of(value, Form::interval).sign() <= 0) value.reject("a side must be positive");
  return evenly_spaced(number_text(value));
}

template <class Enum, std::size_t Count>
requires std::is_enum_v<Enum> Enum read_name(const Json& value,
                                             const std::array<std::string_view, Count>& names) {
  std::string wanted;
  for (const std::string_view name : names) wanted += (wanted.empty() ? "" : " or ") + quoted_text(name);
  const auto found = std::find(names.begin(), names.end(), value.text(wanted));
  if (found == names.end()) value.reject("expected " + wanted);
  return static_cast<Enum>(found - names.begin());
}

/// Reads the series of one file. It takes the sizes of all first, so that a file over a limit is refused
/// before any arithmetic.
class SeriesReader {
 public:
  /// x and y give the waves and the parities; the highest modes follow from the size of `rows`.
  SeriesData matrix(const Json& rows, Modes x, Modes y, Form form) {
    const auto extend = [](Modes& modes, int index, const Json& place) {
      modes.highest = modes[index];
      if (modes.highest <= mode_limit) return;
      place.reject("mode " + std::to_string(modes.highest) + " is above the limit of " +
                   std::to_string(mode_limit));
    };
    int height = 0, width = 0;
    rows.each_element([&](const Json& row) {
      extend(x, height++, row);
      int length = 0;
      row.each_element([&](const Json& entry) { extend(y, length++, entry); });
      if (length == 0) row.reject("a row has no coefficient");
      if (height > 1 && length != width) {
        row.reject("this row has length " + std::to_string(length) + ", the first " + std::to_string(width));
      }
      width = length;
      coefficients_ += std::size_t(length);
      if (coefficients_ > coefficient_limit) {
        row.reject("the file has more coefficients than the limit of " + std::to_string(coefficient_limit));
      }
    });
    if (height == 0) rows.reject("there is no row of coefficients");
    return unchecked_.emplace_back(SeriesData{x, y, rows}, form).first;
  }

  SeriesData series(const Json& value, Form form) {
    const auto axis = [](const JsonObject& modes) {
      return Modes{read_name<Wave>(modes["wave"], wave_names),
                   read_name<Parity>(modes["parity"], parity_names)};
    };
    const JsonObject object(value);
    const Modes x = axis(JsonObject(object["x"])), y = axis(JsonObject(object["y"]));
    return matrix(object["coefficients"], x, y, form);
  }

  /// To be called last.
  void check_coefficients() const {
    for (const auto& [data, form] : unchecked_) {
      data.each_coefficient([form = form](int, int, const Json& value) { least_of(value, form); });
    }
  }

 private:
  std::size_t coefficients_ = 0;
  std::vector<std::pair<SeriesData, Form>> unchecked_;
};

/// Reads format 1.
class Reader : SeriesReader {
 public:
  CertificateData read(const JsonObject& root) {
    if (read_format(root["format"]) != format) {
      root["format"].reject("version " + quoted_text(number_text(root["format"])) +
                            " is a later version than check_certificate reads; use check_any_certificate");
    }
    const JsonObject problem(root["problem"]);
    CertificateData data{read_side(problem["width"]), read_side(problem["height"]), {}};
    if (root.has("solution") && !root.has("nodes")) {
      data.claim = solution(problem, JsonObject(root["solution"]));
    } else {
      data.claim = UniquenessData{read_integer(problem["p"], 2, degree_limit), nodes(root["nodes"])};
    }
    check_coefficients();
    return data;
  }

 private:
  std::vector<NodeData> nodes(const Json& list) {
    check_length(list, "nodes");
    std::vector<NodeData> result;
    list.each_element([&](const Json& value) {
      const JsonObject node(value);
      least_of(node["lambda"], Form::number);
      result.push_back({number_text(node["lambda"]), matrix(node["coefficients"], {}, {}, Form::number)});
    });
    return result;
  }

  TermData term(const JsonObject& object) {
    TermData result{read_integer(object["power"], 0, degree_limit), object["modulus"].boolean(), {}};
    if (result.modulus && (result.power < 3 || result.power % 2 == 0)) {
      object["modulus"].reject("only an odd power from 3 on can have a modulus");
    }
    object["coefficient"].each_element([&](const Json& value) {
      const SeriesData part = series(value, Form::interval);
      for (const SeriesData& other : result.parts) {
        if (same_waves({part.x, part.y}, {other.x, other.y}))
          value.reject("an earlier series has these waves");
      }
      result.parts.push_back(part);
    });
    return result;
  }

  SolutionData solution(const JsonObject& problem, const JsonObject& object) {
    std::vector<TermData> terms;
    problem["terms"].each_element([&](const Json& value) {
      TermData next = term(JsonObject(value));
      for (const TermData& other : terms) {
        if (other.power == next.power && other.modulus == next.modulus) {
          value.reject("an earlier term has this power and modulus");
        }
      }
      terms.push_back(std::move(next));
    });
    if (least_of(object["sigma"], Form::number).sign() < 0) object["sigma"].reject("it must not be negative");
    const JsonObject symmetry(object["symmetry"]);
    const Symmetry parities{read_name<Parity>(symmetry["x"], parity_names),
                            read_name<Parity>(symmetry["y"], parity_names)};
    const SeriesData omega = series(object["omega"], Form::number);
    if (omega.x.wave != Wave::sine || omega.y.wave != Wave::sine)
      object["omega"].reject("expected a sine series");
    return {std::move(terms), number_text(object["sigma"]), parities, omega};
  }
};

/// Throws std::invalid_argument, with the place and the cause, unless `text` is well-formed and of format 1.
inline CertificateData read(std::string_view text) { return Reader().read(JsonObject(Json::parse(text))); }

}  // namespace plumb::detail::certificates
