// How the examples print their results and write their files.
#pragma once

#include <plumb/interval/mp_interval.hpp>
#include <plumb/report/json.hpp>
#include <plumb/report/latex.hpp>
#include <plumb/report/svg.hpp>

#include <iomanip>
#include <iostream>

#include "command.hpp"

namespace example {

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

/// Writes the tables and the figure that were asked for.
template <plumb::IntervalScalar I>
void write_reports(const Arguments& args, const plumb::Uniqueness<I>& theorem,
                   plumb::ReportOptions rows = {}) {
  rows.title = args.title;
  if (args.latex) args.latex->write(plumb::latex_tables(theorem.branch, rows));
  if (args.svg) args.svg->write(plumb::svg_figure(theorem, {.title = args.title}));
}

/// Prints proved solutions of one equation, each with its Morse index in the whole space, after proving that
/// no two are the same.
template <plumb::IntervalScalar I>
bool print(const Arguments& args, const std::vector<plumb::Solution<I>>& solutions) {
  nlohmann::ordered_json list = nlohmann::ordered_json::array();
  for (std::size_t k = 0; k < solutions.size(); ++k) {
    if (!solutions[k].whole_space) return print(args, solutions[k].whole_space.failure());
    for (std::size_t j = 0; j < k; ++j) {
      const plumb::Result<I> distance = plumb::prove_distinct(solutions[j], solutions[k]);
      if (!distance) return print(args, distance.failure());
    }
    list.push_back(plumb::as_json<plumb::Solution<I>>(solutions[k]));
  }
  if (args.json) return print({{"proved", true}, {"solutions", list}});
  for (std::size_t k = 0; k < solutions.size(); ++k) {
    std::cout << "solution " << k + 1 << ": |grad u| in " << std::setprecision(10)
              << solutions[k].gradient_norm << '\n'
              << solutions[k] << '\n';
  }
  std::cout << "proved: " << solutions.size() << " distinct solutions\n";
  return true;
}

}  // namespace example
