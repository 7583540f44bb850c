// Not trusted: the numbers of a table, as MATLAB, NumPy, Julia and spreadsheets save it. docs/guesses.md
// lists what is read.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <plumb/core/quote.hpp>

namespace plumb::detail::tables {

inline constexpr std::size_t byte_limit = std::size_t{64} << 20;
inline constexpr std::size_t row_limit = 1'000'000;
inline constexpr std::size_t column_limit = 32;
inline constexpr double size_limit = 1e50;  ///< Of a number.

[[noreturn]] inline void refuse(const std::string& cause) { throw std::invalid_argument("plumb: " + cause); }

[[noreturn]] inline void refuse(std::size_t line, const std::string& cause) {
  refuse("line " + std::to_string(line) + ": " + cause);
}

/// UTF-8 with no byte order mark. Spreadsheets save "Unicode text" as UTF-16.
inline std::string as_utf8(std::string_view bytes) {
  if (bytes.starts_with("\xEF\xBB\xBF")) return std::string(bytes.substr(3));
  const bool little = bytes.starts_with("\xFF\xFE");
  if (!little && !bytes.starts_with("\xFE\xFF")) return std::string(bytes);
  std::u32string text;
  for (std::size_t k = 2; k + 1 < bytes.size(); k += 2) {
    const char32_t low = static_cast<unsigned char>(bytes[little ? k : k + 1]),
                   high = static_cast<unsigned char>(bytes[little ? k + 1 : k]);
    text += high >= 0xD8 && high <= 0xDF ? replacement_character : high << 8U | low;
  }
  return utf8_text(text);
}

inline std::string_view trimmed(std::string_view text) {
  constexpr std::array<std::string_view, 4> blanks{" ", "\t", "\xC2\xA0", "\x1A"};
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : blanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

/// A number, and its decimal mark if it has one.
struct Entry {
  double value;
  char mark;
};

/// Reads [sign] digits [mark digits] [exponent], in any locale. Fortran writes D for the exponent.
inline std::optional<Entry> entry_in(std::string_view text) {
  const auto take = [&](std::string_view word) {
    const bool found = text.starts_with(word);
    if (found) text.remove_prefix(word.size());
    return found;
  };
  const auto take_sign = [&] { return take("-") || take("−") ? -1 : (take("+"), 1); };
  const auto take_digits = [&](double& number) {
    int count = 0;
    for (; !text.empty() && text[0] >= '0' && text[0] <= '9'; text.remove_prefix(1), ++count)
      number = 10 * number + (text[0] - '0');
    return count;
  };
  constexpr std::size_t longest = 200;
  if (text.size() > longest) return std::nullopt;
  const int sign = take_sign();
  double digits = 0, exponent = 0;
  const int whole = take_digits(digits);
  const char mark = take(".") ? '.' : take(",") ? ',' : '\0';
  const int decimals = take_digits(digits);
  if (whole + decimals == 0 || (mark == ',' && decimals == 0)) return std::nullopt;
  if (take("e") || take("E") || take("d") || take("D")) {
    const int direction = take_sign();
    if (take_digits(exponent) == 0) return std::nullopt;
    exponent *= direction;
  }
  if (!text.empty()) return std::nullopt;
  const double power = std::pow(10.0, std::min(std::abs(exponent - decimals), 308.0));
  return Entry{sign * (exponent < decimals ? digits / power : digits * power), mark};
}

inline bool is_number(std::string_view cell) { return entry_in(cell).has_value(); }

/// The cells of a line, without their quotes, and without empty ones at its end. ' ' stands for any run of
/// spaces and tabs.
inline std::vector<std::string_view> cells_of(std::string_view line, char separator) {
  std::vector<std::string_view> cells;
  bool in_quotes = false;
  for (std::size_t first = 0, k = 0; k <= line.size() && cells.size() <= column_limit; ++k) {
    if (k < line.size()) {
      if (line[k] == '"') in_quotes = !in_quotes;
      if (in_quotes || (line[k] != separator && !(separator == ' ' && line[k] == '\t'))) continue;
    }
    std::string_view cell = trimmed(line.substr(first, k - first));
    if (cell.size() >= 2 && cell.front() == '"' && cell.back() == '"')
      cell = trimmed(cell.substr(1, cell.size() - 2));
    if (separator != ' ' || !cell.empty()) cells.push_back(cell);
    first = k + 1;
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

/// In the order in which they are tried.
inline constexpr std::array<char, 5> separators{';', '\t', ',', '|', ' '};

/// The separator with which the line is a row of at least two numbers.
inline std::optional<char> separator_of(std::string_view line) {
  for (const char separator : separators) {
    std::vector<std::string_view> cells = cells_of(line, separator);
    std::erase(cells, std::string_view());
    if (cells.size() >= 2 && std::ranges::all_of(cells, is_number)) return separator;
  }
  return std::nullopt;
}

/// The rows of numbers in a text, and the lines above them.
class NumberTable {
 public:
  /// Throws std::invalid_argument with the line and the cause.
  explicit NumberTable(std::string_view bytes) {
    if (bytes.size() > byte_limit)
      refuse("the table is larger than the limit of " + std::to_string(byte_limit >> 20) + " MiB");
    const std::string text = as_utf8(bytes);
    if (text.find('\0') != std::string::npos)
      refuse("this is not text; save the table as CSV, or with writematrix, savetxt or writedlm");
    std::size_t number = 1;
    for (std::size_t first = 0; first < text.size(); ++number) {
      std::size_t end = first;
      while (end < text.size() && text[end] != '\r' && text[end] != '\n') ++end;
      read_line(std::string_view(text).substr(first, end - first), number);
      first = end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1);
    }
    if (lines_.empty())
      refuse(
          "no line is a row of numbers alone; a row holds the coordinates of a point, its values, and no "
          "text");
  }

  [[nodiscard]] std::size_t rows() const { return lines_.size(); }
  [[nodiscard]] std::size_t columns() const { return filled_.size(); }
  [[nodiscard]] double operator()(std::size_t row, std::size_t column) const {
    return numbers_[row * columns() + column];
  }
  /// Where a row stands in the text, counted from 1.
  [[nodiscard]] std::size_t line(std::size_t row) const { return lines_[row]; }

  /// Each way to read a line above the rows as one name for each column, the nearest line first.
  [[nodiscard]] std::vector<std::vector<std::string>> headers() const {
    std::vector<std::vector<std::string>> result;
    for (const std::string& above : above_) {
      const std::string_view text =
          std::string_view(above).substr(std::min(above.find_first_not_of("#%/!"), above.size()));
      for (const char separator : separators) {
        const std::vector<std::string_view> cells = cells_of(text, separator);
        if (cells.size() == columns()) {
          result.emplace_back(cells.begin(), cells.end());
        } else if (cells.size() == filled_.back() + 1) {
          std::vector<std::string>& names = result.emplace_back();
          for (const std::size_t place : filled_) names.emplace_back(cells[place]);
        }
      }
    }
    return result;
  }

 private:
  static constexpr std::size_t header_lines = 4;  ///< So many lines above the rows may name the columns.

  void read_line(std::string_view line, std::size_t number) {
    if (trimmed(line).find_first_not_of(",;|\t\" ") == std::string_view::npos) return;
    const std::string_view data = without_comment(line);
    if (!separator_) separator_ = separator_of(data);
    if (separator_) {
      if (!trimmed(data).empty()) read_row(cells_of(data, *separator_), number);
      return;
    }
    if (above_.size() == header_lines) above_.pop_back();
    above_.emplace(above_.begin(), trimmed(line));
    if (!trimmed(data).empty()) last_text_ = {number, std::string(data)};
  }

  /// A comment starts the line or follows a blank. So #N/A in a cell is none.
  static std::string_view without_comment(std::string_view line) {
    for (std::size_t k = 0; k < line.size(); ++k) {
      const bool opens = line[k] == '#' || line[k] == '%' || line[k] == '!' || line.substr(k, 2) == "//";
      if (opens && (k == 0 || line[k - 1] == ' ' || line[k - 1] == '\t' || (k == 1 && line[0] == '"')))
        return line.substr(0, k == 1 && line[0] == '"' ? 0 : k);
    }
    return line;
  }

  void read_row(const std::vector<std::string_view>& cells, std::size_t number) {
    if (cells.size() > column_limit) {
      refuse(number, "there are more than " + std::to_string(column_limit) +
                         " columns; the table needs a row for each point");
    }
    if (lines_.size() == row_limit) refuse(number, "the limit is " + std::to_string(row_limit) + " rows");
    if (lines_.empty()) start_with(cells);
    for (std::size_t place = 0; place < std::max(cells.size(), filled_.back() + 1); ++place) {
      const std::string_view cell = place < cells.size() ? cells[place] : std::string_view();
      const bool wanted = std::ranges::binary_search(filled_, place);
      if (wanted == cell.empty()) {
        refuse(number, "column " + std::to_string(place + 1) + (wanted ? " has no" : " has an") +
                           " entry, unlike that of line " + std::to_string(lines_.at(0)));
      }
      if (wanted) numbers_.push_back(number_in(cell, number));
    }
    lines_.push_back(number);
  }

  /// The first row says which columns are filled. A spoilt row just above it is no title.
  void start_with(const std::vector<std::string_view>& cells) {
    for (std::size_t place = 0; place < cells.size(); ++place) {
      if (!cells[place].empty()) filled_.push_back(place);
    }
    const std::vector<std::string_view> before = cells_of(last_text_.second, separator_.value_or(' '));
    const auto numbers = static_cast<std::size_t>(std::ranges::count_if(before, is_number));
    if (before.size() != cells.size() || 2 * numbers < filled_.size()) return;
    for (const std::size_t place : filled_) static_cast<void>(number_in(before[place], last_text_.first));
  }

  double number_in(std::string_view cell, std::size_t number) {
    const std::optional<Entry> entry = entry_in(cell);
    if (!entry) refuse(number, quoted_text(cell, 30) + " is not a finite number");
    if (!(std::abs(entry->value) < size_limit)) refuse(number, quoted_text(cell, 30) + " is not below 1e50");
    if (entry->mark != '\0' && mark_.first == '\0') mark_ = {entry->mark, number};
    if (entry->mark != '\0' && entry->mark != mark_.first) {
      refuse(number, quoted_text(cell, 30) + " is ambiguous, since line " + std::to_string(mark_.second) +
                         " has a decimal " + (mark_.first == ',' ? "comma" : "point") +
                         "; use one decimal mark, and none for thousands");
    }
    return entry->value;
  }

  std::optional<char> separator_;
  std::pair<char, std::size_t> mark_{'\0', 0};     ///< The first decimal mark, and its line.
  std::pair<std::size_t, std::string> last_text_;  ///< The last line above the rows that is no comment.
  std::vector<std::string> above_;                 ///< The nearest first.
  std::vector<std::size_t> filled_, lines_;
  std::vector<double> numbers_;
};

}  // namespace plumb::detail::tables
