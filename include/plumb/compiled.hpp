// The instantiations that the optional CMake target plumb::compiled holds (docs/building.md). What is not
// listed here is compiled where it is used, as without the target.
#pragma once

#pragma push_macro("I")
#undef I

#include <plumb/plumb.hpp>
#include <plumb/proof/all_rectangles.hpp>
#include <plumb/report/certificate.hpp>

// `declare` is `template` or `extern template`. A function that has overloads needs its whole signature.
#define PLUMB_FUNCTION(declare, ...) declare decltype(__VA_ARGS__) __VA_ARGS__;

/// The steps for one type of equation.
#define PLUMB_EQUATION_INSTANCES(declare, E)   \
  PLUMB_FUNCTION(declare, approx::solution<E>) \
  PLUMB_FUNCTION(declare, defect_bound<E>)     \
  PLUMB_FUNCTION(declare, inverse_bound<E>)    \
  PLUMB_FUNCTION(declare, lipschitz_bound<E>)  \
  PLUMB_FUNCTION(declare, prove_solution<E>)

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are keywords and types.
#define PLUMB_INSTANCES(declare, I)                                                                   \
  PLUMB_FUNCTION(declare, detail::checked_product<I, I, I>)                                           \
  PLUMB_FUNCTION(declare, detail::checked_product<I, I, double>)                                      \
  PLUMB_FUNCTION(declare, detail::checked_product<I, double, I>)                                      \
  PLUMB_FUNCTION(declare, pencil_eigenvalues<I>)                                                      \
  PLUMB_FUNCTION(declare, detail::expand<I>)                                                          \
  PLUMB_FUNCTION(declare, detail::signed_range_of<I>)                                                 \
  PLUMB_FUNCTION(declare, detail::expanded_residual<I>)                                               \
  declare class detail::BoundSteps<I>;                                                                \
  PLUMB_FUNCTION(declare, detail::class_bounds<I>)                                                    \
  PLUMB_FUNCTION(declare, detail::propose_eigenvalues<I>)                                             \
  PLUMB_FUNCTION(declare, detail::solve<I>)                                                           \
  PLUMB_EQUATION_INSTANCES(declare, PowerEquation<I>)                                                 \
  PLUMB_EQUATION_INSTANCES(declare, PolynomialEquation<I>)                                            \
  PLUMB_FUNCTION(declare, approx::positive_solution<I>)                                               \
  PLUMB_FUNCTION(declare, approx::continuation<I>)                                                    \
  PLUMB_FUNCTION(declare, weighted_eigenvalues<I>)                                                    \
  PLUMB_FUNCTION(declare, prove_positive_solution<I>)                                                 \
  PLUMB_FUNCTION(declare, sobolev_constant<I>)                                                        \
  PLUMB_FUNCTION(declare, prove_branch<I>)                                                            \
  PLUMB_FUNCTION(declare, follow_branch<I>)                                                           \
  PLUMB_FUNCTION(declare, positive_branch<I>)                                                         \
  PLUMB_FUNCTION(declare, prove_all_rectangles<I>)                                                    \
  PLUMB_FUNCTION(declare, detail::certificates::check_format_1<I>)                                    \
  PLUMB_FUNCTION(declare, approx::solution<I>)                                                        \
  PLUMB_FUNCTION(declare, prove<I>)                                                                   \
  PLUMB_FUNCTION(declare, follow_curve<I>)                                                            \
  PLUMB_FUNCTION(declare, follow_both_ways<I>)                                                        \
  PLUMB_FUNCTION(declare, follow_branches<I>)                                                         \
  PLUMB_FUNCTION(declare, prove_whole_diagram<I>)                                                     \
  PLUMB_FUNCTION(declare, prove_properties<I>)                                                        \
  PLUMB_FUNCTION(declare, prove_many<I>)                                                              \
  PLUMB_FUNCTION(declare, prove_exponent_cover<I>)                                                    \
  PLUMB_FUNCTION(declare, prove_diagram<I>)                                                           \
  PLUMB_FUNCTION(declare, check_certificate<I>)                                                       \
  declare Result<ProvedSolution<I>> prove_solution(const Problem<I>&, const std::vector<Field<I>>&);  \
  declare Result<ProvedSolution<I>> prove_solution(const Problem<I>&, const std::vector<Field<I>>&,   \
                                                   const Tuning&);                                    \
  declare Result<NodalDomains> nodal_domains(const ProvedSolution<I>&, std::size_t);                  \
  declare std::string certificate(const ProvedSolution<I>&);                                          \
  declare std::string latex_tables(const ProvedSolution<I>&, const ReportOptions&);                   \
  declare std::string svg_figure(const ProvedSolution<I>&, const ReportOptions&);                     \
  declare std::string certificate(const Diagram<I>&);                                                 \
  declare std::string latex_tables(const Diagram<I>&, const ReportOptions&);                          \
  declare std::string svg_figure(const Diagram<I>&, const ReportOptions&);                            \
  declare std::string text_tables(const Branch<I>&, const ReportOptions&);                            \
  declare Result<Existence<I>> prove_existence(const I&, const Result<I>&, const LipschitzBound<I>&); \
  declare std::ostream& operator<<(std::ostream&, const Result<Existence<I>>&);                       \
  declare Result<Uniqueness<I>> prove_uniqueness(const Branch<I>&);                                   \
  declare std::string certificate(const Uniqueness<I>&, const CertificateOptions&);                   \
  declare std::string latex_tables(const Branch<I>&, const ReportOptions&);                           \
  declare std::string latex_tables(const Solution<I>&, const ReportOptions&);                         \
  declare std::string svg_figure(const Uniqueness<I>&, const ReportOptions&);                         \
  declare std::string svg_figure(const Solution<I>&, const ReportOptions&);
// NOLINTEND(bugprone-macro-parentheses)

#ifdef PLUMB_COMPILED
namespace plumb {
namespace detail {
inline namespace PLUMB_TARGET {

template <class Index, int... settings>
struct Flags {};

#ifdef PLUMB_MPI
constexpr int shares_loops = 1;
#else
constexpr int shares_loops = 0;
#endif

/// All that changes the layout of a type, the way memory is allocated or the meaning of a function.
using BuildFlags = Flags<Eigen::Index, EIGEN_WORLD_VERSION, EIGEN_MAJOR_VERSION, EIGEN_MINOR_VERSION,
                         EIGEN_MAX_ALIGN_BYTES, EIGEN_MAX_STATIC_ALIGN_BYTES, EIGEN_DEFAULT_ALIGN_BYTES,
                         EIGEN_MALLOC_ALREADY_ALIGNED, int(Eigen::MatrixXd::Options),
                         int(sizeof(std::string)), int(sizeof(std::vector<int>)), shares_loops>;

}  // namespace PLUMB_TARGET

/// The target defines this only for its own flags, so a file that was compiled with others does not link.
template <class>
bool built_with_the_same_flags();
template <>
bool built_with_the_same_flags<BuildFlags>();
[[maybe_unused]] static const bool same_flags = built_with_the_same_flags<BuildFlags>();

}  // namespace detail

PLUMB_INSTANCES(extern template, Interval)
PLUMB_INSTANCES(extern template, MpInterval<256>)

}  // namespace plumb
#endif

#pragma pop_macro("I")
