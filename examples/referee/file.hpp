// Reading a certificate. Bad input throws std::invalid_argument.
#pragma once

#include <nlohmann/json.hpp>
#include <regex>
#include <vector>

#include "ball.hpp"

namespace referee {

using Json = nlohmann::json;

// Builds a tree in which every number is its source text, as a string, so that none is rounded.
class ExactParser {
 public:
  static Json parse(const std::string& text) {
    // The JSON library would take a zero byte for the end of the file.
    if (text.find('\0') != std::string::npos) throw std::invalid_argument("the file is not text in UTF-8");
    ExactParser parser;
    Json::sax_parse(text, &parser);
    return std::move(parser.root_);
  }

  bool null() { return add(nullptr); }
  bool boolean(bool value) { return add(value); }
  bool number_integer(Json::number_integer_t n) { return add(std::to_string(n)); }
  bool number_unsigned(Json::number_unsigned_t n) { return add(std::to_string(n)); }
  bool number_float(double, const std::string& source) { return add(source); }
  bool string(const std::string& value) { return add(value); }
  static bool binary(const Json::binary_t&) { return false; }
  bool start_object(std::size_t) { return open(Json::object()); }
  bool start_array(std::size_t) { return open(Json::array()); }
  bool end_object() { return end_array(); }
  bool end_array() {
    open_.pop_back();
    return true;
  }
  bool key(const std::string& name) {
    if (open_.back()->contains(name)) throw std::invalid_argument("a key occurs twice in an object");
    key_ = name;
    return true;
  }
  static bool parse_error(std::size_t byte, const std::string&, const Json::exception&) {
    throw std::invalid_argument("the JSON is cut or malformed at byte " + std::to_string(byte));
  }

 private:
  Json& next() {
    if (open_.empty()) return root_;
    return open_.back()->is_array() ? open_.back()->emplace_back() : (*open_.back())[key_];
  }
  bool add(Json value) {
    next() = std::move(value);
    return true;
  }
  bool open(Json empty) {
    if (open_.size() == 32) throw std::invalid_argument("the JSON is nested more than 32 deep");
    open_.push_back(&(next() = std::move(empty)));
    return true;
  }

  Json root_;
  std::vector<Json*> open_;
  std::string key_;
};

// A place in the file.
class Value {
 public:
  explicit Value(const Json& json, std::string path = "") : json_(&json), path_(std::move(path)) {}

  [[noreturn]] void refuse(const std::string& cause) const {
    throw std::invalid_argument((path_.empty() ? "the file" : path_) + " " + cause);
  }

  bool has(const std::string& key) const { return json_->contains(key); }

  Value operator[](const std::string& key) const {
    if (!has(key)) refuse("must be an object with the key '" + key + "'");
    return Value(json_->at(key), path_.empty() ? key : path_ + "." + key);
  }

  std::vector<Value> list() const {
    if (!json_->is_array()) refuse("must be a list");
    std::vector<Value> result;
    for (const Json& item : *json_)
      result.emplace_back(item, path_ + "[" + std::to_string(result.size()) + "]");
    return result;
  }

  const std::string& source() const {
    if (!json_->is_string()) refuse("must be a number or a string");
    return json_->get_ref<const std::string&>();
  }

  Rational number() const { return quotient(source()); }

  int integer(int least, int most) const {
    const Rational n = number();
    if (n.get_den() != 1 || n < least || n > most)
      refuse("must be an integer from " + std::to_string(least) + " to " + std::to_string(most));
    return static_cast<int>(n.get_num().get_si());
  }

  // A number, or "[low, high]".
  Ball positive_interval() const {
    const std::string& s = source();
    const std::size_t comma = s.find(',');
    const bool is_interval = s.starts_with('[') && s.ends_with(']') && comma != std::string::npos;
    const Rational low = quotient(is_interval ? s.substr(1, comma - 1) : s);
    const Rational high = is_interval ? quotient(s.substr(comma + 1, s.size() - comma - 2)) : low;
    if (low <= 0 || high < low) refuse("must be positive, with its ends in order");
    return hull(Ball(low), Ball(high));
  }

  // Rows of coefficients of sin(iπx) sin(jπy), as those of the orthonormal 2 sin(iπx) sin(jπy).
  Matrix series() const {
    std::vector<std::vector<Value>> rows;
    for (const Value& row : list()) rows.push_back(row.list());
    if (rows.empty() || rows.size() > 1024) refuse("must have from 1 to 1024 rows");
    for (const std::vector<Value>& row : rows)
      if (row.empty() || row.size() > 1024 || row.size() != rows[0].size())
        refuse("must have rows of one length, from 1 to 1024");
    return {static_cast<int>(rows.size()), static_cast<int>(rows[0].size()),
            [&](int i, int j) { return Ball(rows[std::size_t(i)][std::size_t(j)].number()) / 2; }};
  }

 private:
  Rational quotient(const std::string& s) const {
    const std::size_t slash = s.find('/');
    if (slash == std::string::npos) return literal(s);
    const Rational denominator = literal(s.substr(slash + 1));
    if (denominator == 0) refuse("divides by 0");
    return literal(s.substr(0, slash)) / denominator;
  }

  // A decimal, or a hexadecimal float.
  Rational literal(const std::string& s) const {
    static const std::regex decimal(R"( *([-+]?)(\d*)\.?(\d*)(?:e([-+]?\d{1,9}))? *)", std::regex::icase);
    static const std::regex hexadecimal(R"( *([-+]?)0x([\da-f]*)\.?([\da-f]*)(?:p([-+]?\d{1,9}))? *)",
                                        std::regex::icase);
    if (s.size() > 200) refuse("has a number of more than 200 characters");
    std::smatch parts;
    const bool is_hex = std::regex_match(s, parts, hexadecimal);
    if (!(is_hex || std::regex_match(s, parts, decimal)) || parts.length(2) + parts.length(3) == 0)
      refuse("must be a number");
    long exponent = parts[4].matched ? std::stol(parts[4]) : 0;
    if (std::abs(exponent) > (is_hex ? 4000 : 1000)) refuse("has too large an exponent");
    exponent -= parts.length(3) * (is_hex ? 4 : 1);
    mpz_class power;
    mpz_ui_pow_ui(power.get_mpz_t(), is_hex ? 2 : 10, static_cast<unsigned long>(std::abs(exponent)));
    const Rational digits(mpz_class(parts.str(2) + parts.str(3), is_hex ? 16 : 10) *
                          (parts[1] == "-" ? -1 : 1));
    if (exponent < 0) return digits / power;
    return digits * power;
  }

  const Json* json_;
  std::string path_;
};

}  // namespace referee
