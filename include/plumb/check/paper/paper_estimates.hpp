// The estimates of Section 8, as printed, for any family. Derivations: docs/branches.md.
#pragma once

#include <plumb/check/paper/segment.hpp>

namespace plumb::detail {

/// (8.7): δ = max(δ^{i−1}, δ^i) + ρ_i + τ_i, with ρ_i = C_1 sup|f_uu| ‖d‖²_∞/8 from (8.5) and
/// τ_i = C_1 h sup|f_su| ‖d‖_∞/4 from (8.6), where d and h are the steps in ω and in the parameter.
template <IntervalScalar I>
I paper_defect(const BranchSetting<I>& setting, const Segment<I>& segment) {
  const BranchNode<I>&a = segment.a.node, &b = segment.b.node;
  const I step = sup_bound(b.omega - a.omega), height = max(a.height, b.height);
  const I rho = segment.majorant.pointwise(2, height) * sqr(step) / I(8);
  const I tau = segment.length * setting.slope.pointwise(1, height) * step / I(4);
  return sup(max(a.delta, b.delta) + embedding_constant(setting.space, 1) * (rho + tau));
}

/// (8.8)-(8.10): K = K^i/(1 − ζ_i) on the halves of both segments that meet at a node. At an end of the
/// branch, both are the same segment.
template <IntervalScalar I>
Result<I> paper_inverse(const BranchSetting<I>& setting, const VerifiedNode<I>& verified,
                        const Segment<I>& left, const Segment<I>& right) {
  const I mu = max(left.length, right.length) / I(2), nu = max(left.distance, right.distance) / I(2);
  const I zeta = verified.node.K * (mu * setting.slope.derivative(1, verified.norms, nu) + verified.g(nu));
  if (!(zeta < I(1))) return failed("(8.9), zeta < 1", zeta, I(1), "");
  return sup(verified.node.K / (I(1) - zeta));
}

/// The two half-intervals of each segment.
template <IntervalScalar I>
std::vector<PieceBounds<I>> paper_bounds(const BranchSetting<I>& setting,
                                         const std::vector<const VerifiedNode<I>*>& verified_nodes,
                                         std::size_t k) {
  const auto segment = [&](std::size_t n) {
    return Segment<I>(setting, *verified_nodes[n], *verified_nodes[n + 1]);
  };
  const Segment<I> here = segment(k), before = k == 0 ? here : segment(k - 1);
  const Segment<I> after = k + 2 == verified_nodes.size() ? here : segment(k + 1);
  const I &from = here.a.node.parameter, &to = here.b.node.parameter;
  const I middle = (from + to) / I(2), delta = paper_defect(setting, here);
  const auto g = [&](const VerifiedNode<I>& near) {
    return here.majorant.lipschitz(here.norms(near, I(0.5)));
  };
  return {{from, middle, delta, paper_inverse(setting, here.a, before, here), g(here.a), here.least_norm()},
          {middle, to, delta, paper_inverse(setting, here.b, here, after), g(here.b), here.least_norm()}};
}

}  // namespace plumb::detail
