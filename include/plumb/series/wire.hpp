// Intervals, matrices and series as bytes (core/wire.hpp).
#pragma once

#include <plumb/core/wire.hpp>
#include <plumb/interval/convert.hpp>
#include <plumb/series/space.hpp>

namespace plumb::detail::wire {

template <>
struct Format<Whole> : ByParts<Whole> {
  static std::tuple<int> parts(const Whole& n) { return int(n); }
};

template <>
struct Format<Interval> : ByParts<Interval> {
  static auto parts(const Interval& x) { return std::tuple(x.lower(), x.upper()); }
};

template <int Bits>
struct Format<MpInterval<Bits>> {
  static void put(std::string& out, const MpInterval<Bits>& x) {
    for (mpfr_srcptr end : {&x.get()->left, &x.get()->right}) {
      wire::put(out, int{mpfr_custom_get_kind(end)});
      if (!mpfr_regular_p(end)) continue;
      wire::put(out, mpfr_get_exp(end));
      out.append(static_cast<const char*>(mpfr_custom_get_significand(end)), sizeof(mp::Limbs<Bits>));
    }
  }
  static MpInterval<Bits> take(std::string_view& in) {
    MpInterval<Bits> x;
    for (mpfr_ptr end : {&x.get()->left, &x.get()->right}) {
      const int kind = wire::take<int>(in);
      const bool regular = kind == MPFR_REGULAR_KIND || kind == -MPFR_REGULAR_KIND;
      const mpfr_exp_t exponent = regular ? wire::take<mpfr_exp_t>(in) : 0;
      mp::Limbs<Bits> limbs{};
      for (std::size_t k = 0; regular && k < limbs.size(); ++k) limbs[k] = wire::take<mp_limb_t>(in);
      mpfr_t value;
      mpfr_custom_init_set(value, kind, exponent, Bits, limbs.data());
      mpfr_set(end, value, MPFR_RNDN);  // Exact: the precisions are the same.
    }
    return x;
  }
};

/// Any other scalar arrives enclosed.
template <IntervalScalar I>
requires(!is_mp_interval<I>) struct Format<I> {
  using Carrier = MpInterval<std::max(I::digits, 53)>;
  static void put(std::string& out, const I& x) { wire::put(out, plumb::convert<Carrier>(x)); }
  static I take(std::string_view& in) { return plumb::convert<I>(wire::take<Carrier>(in)); }
};

template <class T, int Rows, int Columns, int Options, int MostRows, int MostColumns>
struct Format<Eigen::Matrix<T, Rows, Columns, Options, MostRows, MostColumns>> {
  using Entries = Eigen::Matrix<T, Rows, Columns, Options, MostRows, MostColumns>;
  static void put(std::string& out, const Entries& a) {
    wire::put(out, a.rows(), a.cols());
    for (Eigen::Index k = 0; k < a.size(); ++k) wire::put(out, a(k));
  }
  static Entries take(std::string_view& in) {
    const Eigen::Index rows = wire::take<Eigen::Index>(in), columns = wire::take<Eigen::Index>(in);
    Entries a;
    a.resize(rows, columns);
    for (Eigen::Index k = 0; k < a.size(); ++k) a(k) = wire::take<T>(in);
    return a;
  }
};

template <IntervalScalar I>
struct Format<Field<I>> : ByParts<Field<I>> {
  static auto parts(const Field<I>& f) { return std::tie(f.axes(), f.coefficients()); }
};

template <IntervalScalar I>
struct Format<BasicSymbol<I>> : ByParts<BasicSymbol<I>> {
  static auto parts(const BasicSymbol<I>& a) {
    return std::tuple(a.sides(), a.waves(), a.order(), a.shift(), a.scale());
  }
};

template <IntervalScalar I>
struct Format<Series<I>> : ByParts<Series<I>> {
  static auto parts(const Series<I>& f) { return std::tie(f.x(), f.y(), f.coefficients()); }
};

template <IntervalScalar I>
struct Format<MixedSeries<I>> {
  static void put(std::string& out, const MixedSeries<I>& f) { wire::put(out, f.parts()); }
  static MixedSeries<I> take(std::string_view& in) {
    MixedSeries<I> f;
    // No two parts have the same waves, so nothing is rounded.
    for (const Series<I>& part : wire::take<std::vector<Series<I>>>(in)) f = std::move(f) + part;
    return f;
  }
};

template <IntervalScalar I>
struct Format<Rectangle<I>> : ByParts<Rectangle<I>> {
  static auto parts(const Rectangle<I>& domain) { return std::tie(domain.width(), domain.height()); }
};

template <IntervalScalar I>
struct Format<Space<I>> : ByParts<Space<I>> {
  static auto parts(const Space<I>& space) { return std::tie(space.domain(), space.sigma()); }
};

}  // namespace plumb::detail::wire
