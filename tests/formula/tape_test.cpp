#include <plumb/formula/compile.hpp>

#include <mpfr.h>

#include <plumb/interval/functions.hpp>

#include "formula/random_formulas.hpp"

namespace tape_test {

using namespace random_formulas;
using plumb::detail::compile;
using plumb::detail::Op;
using I = plumb::Interval;
using Wide = plumb::MpInterval<256>;

template <class T>
T applied(Op op, const T& a, const T& b = T(0)) {
  return plumb::detail::apply(plumb::detail::Step{op}, a, b);
}

std::vector<Op> operations(const Formula& f) {
  std::vector<Op> list;
  for (const auto& step : compile({f}, {"u", "v"}).steps)
    if (step.a >= 0) list.push_back(step.op);
  return list;
}

TEST_CASE("a tape merges the powers of one base, and multiplies nothing out") {
  using Ops = std::vector<Op>;
  CHECK(operations("u*u") == Ops{Op::power});
  CHECK(operations("abs(u)^2") == Ops{Op::power});
  CHECK(operations(substituted("u^p", "p", "6/2.0")) == Ops{Op::power});
  CHECK(operations("u^-2") == Ops{Op::power, Op::divide});
  CHECK(operations("abs(u)") == Ops{Op::abs_power});
  CHECK(operations("abs(u)^3") == Ops{Op::abs_power});
  CHECK(operations("u*abs(u)^0.5*u") == Ops{Op::abs_power});
  CHECK(operations("abs(u)^0.5*u") == Ops{Op::signed_power});
  CHECK(operations("3*u*abs(u)") == Ops{Op::signed_power, Op::multiply});
  CHECK(operations("sqrt(u)") == Ops{Op::real_power});
  CHECK(operations("u^v") == Ops{Op::log, Op::multiply, Op::exp});
  CHECK(operations("(u - v)^3*u") == Ops{Op::subtract, Op::power, Op::multiply});
}

TEST_CASE("a tape shares common parts, and needs every name") {
  const auto tape = compile({"exp(u*v)", "exp(v*u)", "v"}, {"v", "u"});
  CHECK(tape.steps.size() == 4);
  const std::vector<double> values = plumb::detail::evaluate<double>(tape, {2, 3});
  CHECK(close(values.at(static_cast<std::size_t>(tape.results[1])), std::exp(6.0)));
  CHECK(values.at(static_cast<std::size_t>(tape.results[2])) == 2);
  check_says(refusal([] { return compile({"0*t"}, {"u"}); }), "\"t\"");
  check_says(refusal([] { return compile({"0*lap(u)"}, {"u"}); }), "lap");
}

/// The correctly rounded value of an MPFR function.
Wide rounded(int (*function)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t), double x) {
  Wide value(x);
  function(&value.get()->left, &value.get()->left, MPFR_RNDD);
  function(&value.get()->right, &value.get()->right, MPFR_RNDU);
  return value;
}

TEST_CASE("hyperbolic functions are tight at points and on wide intervals") {
  const std::vector<double> points{-30, -2, -0.51, -0.5, -0.1, -1e-20, 0, 1e-100, 1e-5, 0.4999, 0.7, 5};
  for (const Op op : {Op::sinh, Op::cosh, Op::tanh}) {
    const auto exact = [&](double x) {
      return rounded(op == Op::sinh ? mpfr_sinh : op == Op::cosh ? mpfr_cosh : mpfr_tanh, x);
    };
    for (const double x : points) {
      CAPTURE(x);
      const Wide fine = applied(op, Wide(x));
      CHECK(plumb::contains(fine, exact(x)));
      CHECK(plumb::width(fine) <= 1e-74 * abs(fine).upper());
      for (const double y : points) {
        if (y < x) continue;
        const Wide ends = hull(exact(x), exact(y));
        const I range = plumb::convert<I>(x < 0 && y > 0 ? hull(ends, exact(0)) : ends);
        const I value = applied(op, I(x, y));
        CHECK(plumb::contains(value, range));
        CHECK(plumb::contains(range * I(1 - 1e-14, 1 + 1e-14), value));
      }
    }
  }
  constexpr double infinity = std::numeric_limits<double>::infinity();
  for (const I& a : {I(-1e300, 1e300), I(-infinity, infinity)})
    CHECK(plumb::detail::identical(applied(Op::tanh, a), I(-1, 1)));
  CHECK(applied(Op::tanh, I(1e308)) > I(0.99));
}

TEST_CASE("powers are tight, and refuse what is outside their domains") {
  for (const double b : {-2.5, -1.0, -0.5, 0.0, 0.3, 0.5, 1.0, 1.5, 2.0, 2.25, 40.5}) {
    CAPTURE(b);
    const auto check = [&](Op op, const I& a, const I& range) {
      const I value = applied(op, a, I(b));
      CHECK((close(value.lower(), range.lower(), 1e-14) && close(value.upper(), range.upper(), 1e-14)));
    };
    const I two = pow(I(2), I(b)), three = pow(I(3), I(b));
    check(Op::real_power, I(2, 3), hull(two, three));
    check(Op::abs_power, I(-3, -2), hull(two, three));
    check(Op::signed_power, I(-3, -2), -hull(two, three));
    CHECK(close(applied(Op::signed_power, -2.0, b), -two.lower()));
    CHECK_THROWS_AS(applied(Op::real_power, I(-1e-300, 1), I(b)), std::domain_error);
    CHECK(std::isnan(applied(Op::real_power, -1.0, b)));
    if (b > 0) {
      check(Op::real_power, I(0, 2), hull(I(0), two));
      check(Op::abs_power, I(-3, 2), hull(I(0), three));
      check(Op::signed_power, I(-3, 2), hull(-three, two));
      continue;
    }
    for (const Op op : {Op::real_power, Op::abs_power, Op::signed_power}) {
      CHECK_THROWS_AS(applied(op, I(0, 1), I(b)), std::domain_error);
      CHECK(std::isnan(applied(op, 0.0, b)));
    }
  }
  CHECK(plumb::contains(applied(Op::real_power, I(4), I(0.5, 1)), I(2, 4)));
  CHECK_THROWS_WITH(applied(Op::log, I(0, 1)), "plumb: log of an interval that is not positive");
}

}  // namespace tape_test
