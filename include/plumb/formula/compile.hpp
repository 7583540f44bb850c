// Compiles formulas for repeated evaluation. tape.hpp has the tape and its values.
#pragma once

#include <string>
#include <vector>

#include <plumb/core/on_use.hpp>
#include <plumb/formula/formula.hpp>
#include <plumb/formula/lower.hpp>
#include <plumb/formula/tape.hpp>

namespace plumb::detail {

/// One tape for all the formulas, simplified, with their common parts shared. It gives their values wherever
/// they are defined. Throws std::invalid_argument for lap(...) and for a name that is not listed once.
template <class = OnUse>
Tape compile(const std::vector<Formula>& formulas, const std::vector<std::string>& variables) {
  std::vector<symbolic::Tree> trees;
  trees.reserve(formulas.size());
  for (const Formula& f : formulas) trees.push_back(f.tree());
  return symbolic::Lowering(trees, variables).tape();
}

}  // namespace plumb::detail
