// A problem with a point and a norm, as the steps of a proof take them.
#pragma once

#include <plumb/check/general/setting.hpp>
#include <plumb/equation/problem.hpp>
#include <plumb/search/general/proposals.hpp>

#include "series/plain.hpp"

namespace plain {

using plumb::Boundary;
using plumb::Tuning;
using Problem = plumb::Problem<I>;
using Fields = std::vector<Field<I>>;
using Texts = std::vector<std::string>;

/// The ends are those that the waves meet, and the sides are 1 unless given.
inline Problem problem_for(const Texts& equations, const Axes& axes, std::vector<plumb::Formula> sides = {}) {
  sides.resize(axes.size(), 1);
  plumb::Box box{sides, {}};
  for (const Modes& modes : axes)
    box.ends.push_back(modes.wave == Wave::sine ? Boundary::dirichlet : Boundary::neumann);
  return Problem(equations, box);
}

struct Posed {
  Posed(const Texts& equations, Fields fields, const Tuning& tuning,
        const std::vector<plumb::Formula>& sides = {})
      : omega(std::move(fields)),
        setting(std::make_shared<const detail::Model>(problem_for(equations, omega[0].axes(), sides).form()),
                detail::waves_of(omega), tuning),
        point(setting.arguments(omega)) {}

  Fields omega;
  detail::Setting setting;
  detail::Arguments point;
};

}  // namespace plain
