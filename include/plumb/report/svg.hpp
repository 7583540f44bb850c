// Figures as SVG. They are drawn in floating point, and prove nothing.
#pragma once

#pragma push_macro("I")
#undef I

#include <plumb/approx/solution.hpp>
#include <plumb/core/on_use.hpp>
#include <plumb/proof/solution.hpp>
#include <plumb/proof/uniqueness.hpp>
#include <plumb/report/branch_figure.hpp>
#include <plumb/report/field_figure.hpp>
#include <plumb/report/options.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

namespace plumb {
namespace detail {

/// "= 2.7", or with ≈ if x needs more than seven digits.
template <IntervalScalar I>
std::string svg_value(const I& x) {
  const NumberLabel label = number_label(x);
  const std::string near = nearest_decimal(to_double(x), 7);
  return (label.exact && label.text() == near ? "= " : "&#8776; ") + near;
}

template <IntervalScalar I>
PlanePoint sides_of(const Rectangle<I>& domain) {
  return {to_double(domain.width()), to_double(domain.height())};
}

inline std::string svg_rectangle(PlanePoint sides) {
  return "(0, " + scale_label(sides.x) + ") &#215; (0, " + scale_label(sides.y) + ')';
}

/// At most six of the nodes asked for. By default, those nearest to five evenly spread values of λ.
inline std::vector<std::size_t> pictured_nodes(const std::vector<std::size_t>& asked, const Polyline& nodes) {
  std::vector<std::size_t> result;
  if (!asked.empty()) {
    const std::vector<std::size_t> all = chosen_rows(asked, nodes.size(), "node");
    for (const std::size_t k : spread_indices(all.size(), 6)) result.push_back(all[k]);
    return result;
  }
  for (std::size_t quarter = 0, k = 0; quarter <= 4; ++quarter) {
    const double goal = nodes.back().x * double(quarter) / 4;
    while (k + 1 < nodes.size() && nodes[k + 1].x - goal < goal - nodes[k].x) ++k;
    if (result.empty() || result.back() != k) result.push_back(k);
  }
  return result;
}

template <class = OnUse>
std::string svg_of(const Field<double>& omega, PlanePoint sides, const std::string& error,
                   const std::string& title) {
  Canvas canvas(640, title, "A proved solution");
  canvas.text({Canvas::margin, canvas.top() + 24},
              "The true solution is within " + error + " of this approximation &#969; at every point.",
              R"(font-size="14" fill="#57606a")");
  return canvas.document(figure::draw_plane(canvas, canvas.top() + 40, omega, sides, "&#969;"));
}

}  // namespace detail

/// The paper's Figure 1: the curve (λ, ‖ω‖_∞), proved up to λ̄ and approximated from there to λ1, the curve of
/// (2.4), and pictures of ω at up to six of `options.nodes`.
template <IntervalScalar I>
[[nodiscard]] std::string svg_figure(const Uniqueness<I>& theorem, const ReportOptions& options = {}) {
  using detail::to_double;
  const std::vector<BranchNode<I>>& nodes = theorem.branch.nodes;
  detail::require(!nodes.empty(), "plumb::svg_figure: the branch has no node");
  const Rectangle<I>& domain = theorem.branch.space.domain();
  const I lambda1 = domain.lambda1();
  // A positive solution is highest at the centre.
  const auto peak = [](const I& lambda, const Series<I>& omega) {
    return detail::PlanePoint{to_double(lambda), to_double(omega(I(0.5), I(0.5)))};
  };
  detail::BranchFigure figure{.p = theorem.p,
                              .sides = detail::sides_of(domain),
                              .rectangle = detail::svg_rectangle(detail::sides_of(domain)),
                              .lambda_bar = detail::svg_value(theorem.lambda_bar),
                              .last_limit = to_double(detail::sup_limit(theorem.p, domain, lambda1))};
  for (const BranchNode<I>& node : nodes) figure.proved.push_back(peak(node.parameter, node.omega));
  for (const std::size_t k : detail::pictured_nodes(options.nodes, figure.proved)) {
    figure.samples.push_back(
        {figure.proved[k], detail::svg_value(nodes[k].parameter), detail::converted<double>(nodes[k].omega)});
  }

  // The curve meets the axis like a root of λ1 − λ, so the points crowd towards λ1.
  figure.beyond.push_back(figure.proved.back());
  for (int k = 11; k > 0; --k) {
    const I lambda = mid(lambda1 - (lambda1 - theorem.lambda_bar) * I(std::pow(k / 12.0, 3)));
    if (!(lambda < lambda1)) break;
    figure.beyond.push_back(
        peak(lambda, approx::positive_solution<I>({theorem.p, lambda, domain}, {.tolerance = 1e-3})));
  }
  figure.beyond.push_back({to_double(lambda1), 0});
  return detail::svg_of(figure, options.title);
}

/// A map of ω on its rectangle, with a scale of colours and the bound on ‖u − ω‖_∞. Of the options it uses
/// the title.
template <IntervalScalar I>
[[nodiscard]] std::string svg_figure(const Solution<I>& u, const ReportOptions& options = {}) {
  return detail::svg_of(detail::converted<double>(u.omega), detail::sides_of(u.space.domain()),
                        upper_decimal(u.sup_error, 2), options.title);
}

}  // namespace plumb

#pragma pop_macro("I")
