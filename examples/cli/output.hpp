// How the commands print JSON and failures.
#pragma once

#include <plumb/report/json.hpp>

#include <iostream>

#include "command.hpp"
#include "progress.hpp"

namespace cli {

/// A pair of decimals, rounded outwards, with all the digits of the scalar.
template <plumb::IntervalScalar I>
nlohmann::ordered_json enclosure(const I& x) {
  return nlohmann::ordered_json::array({plumb::lower_decimal(x), plumb::upper_decimal(x)});
}

/// Gives its key `proved`.
inline bool print(const nlohmann::ordered_json& object) {
  std::cout << object.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace) << '\n';
  return object.at("proved").get<bool>();
}

/// Prints why a proof failed, and gives false.
inline bool print(const Arguments& args, const plumb::Failure& failure) {
  show_progress(0, 0);
  if (args.json) return print(plumb::as_json(failure));
  std::cout << "not proved: " << failure.message() << '\n';
  return false;
}

}  // namespace cli
