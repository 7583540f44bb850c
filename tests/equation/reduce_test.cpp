// The form of a problem is the typed problem, for trial functions. No engine takes part.
#include <plumb/equation/problem.hpp>

#include <plumb/check/general/statement.hpp>

#include "formula/random_formulas.hpp"

namespace reduce_test {

using namespace random_formulas;
using namespace plumb::detail;
using plumb::Boundary;
using plumb::Condition;
using plumb::Parameters;
using plumb::Region;
using I = plumb::Interval;
using Problem = plumb::Problem<I>;
using Texts = std::vector<std::string>;
using Functions = std::map<std::string, Formula>;
using symbolic::Kind;

Region line(const Formula& from, const Formula& to, std::vector<Condition> conditions = {}) {
  return {.axes = {{from, to}}, .conditions = std::move(conditions)};
}
Region insulated(const Formula& from, const Formula& to) {
  return {.axes = {{from, to}}, .ends = {Boundary::neumann}};
}
Region square(std::vector<Condition> conditions = {}) { return {.conditions = std::move(conditions)}; }
Region circle(const Formula& from, const Formula& to) { return {.axes = {{from, to}}, .periodic = true}; }

/// f with formulas for names such as u and u_xx, and with u_t = 0. The operators become partial derivatives.
Formula at(const Formula& f, const Functions& functions) {
  if (f.tree().is(Kind::name)) {
    const std::string name = f.tree().name();
    if (functions.contains(name)) return functions.at(name);
    if (name.ends_with("_t")) return 0;
    if (name.size() < 3 || name[1] != '_') return f;
    Formula g = functions.at(name.substr(0, 1));
    for (const char axis : name.substr(2)) g = derivative(g, std::string(1, axis));
    return g;
  }
  Formula g(f.tree().mapped([&](const auto& operand) { return at(Formula(operand), functions).tree(); }));
  if (!symbolic::is_operator(g.tree().kind())) return g;
  const Formula a(g.tree().a());
  if (!g.tree().is(Kind::lap))
    return derivative(a, g.tree().is(Kind::dy) ? "y" : g.tree().is(Kind::dz) ? "z" : "x");
  Formula sum;
  for (const char* x : coordinate_names) sum = sum + derivative(derivative(a, x), x);
  return sum;
}

/// A function for each row of a form, with zero boundary data, and a number for each row of order 0.
struct Trial {
  explicit Trial(const Problem& problem) : form(fixed(problem.form())), values(problem.parameters()) {
    for (const Row& row : form.rows) {
      const Formula count = 2 * values.size() + 1;
      Formula v = 1 / count;
      for (std::size_t a = 0; a < form.box.sides.size() && row.order > 0; ++a) {
        constexpr std::array waves{"sin(s) + sin(2*s)/3", "2 + cos(s) + cos(2*s)/3",
                                   "sin(s/2) + sin(3*s/2)/3", "cos(s/2) + cos(3*s/2)/3"};
        const Formula angle = Formula("pi") * coordinate_names[a] / form.box.sides[a];
        v = v * substituted(waves[static_cast<std::size_t>(ends_of(form, row, a))], "s", angle);
      }
      values[row.unknown] = v;
    }
  }

  [[nodiscard]] Formula of_form(const Formula& f) const {
    Functions all = values;
    for (const Derivative& d : form.derivatives) {
      Formula& g = all[d.name] = values.at(d.unknown);
      for (int k = 0; k < d.order; ++k) g = derivative(g, coordinate_names[d.axis]);
    }
    for (const std::string& name : f.names()) REQUIRE((all.contains(name) || name.size() == 1));
    return at(f, all);
  }

  [[nodiscard]] Formula of_typed(const Formula& f) const {
    Functions all = values;
    for (std::size_t j = 0; j < typed_count(form); ++j) {
      Formula u = of_form(form.rows[j].unknown + form.rows[j].lift);
      for (std::size_t a = 0; a < form.box.sides.size(); ++a)
        u = substituted(u, coordinate_names[a],
                        (coordinate_names[a] - origin_of(form, a)) / stretch_of(form, a));
      all[form.rows[j].unknown] = u;
    }
    return at(f, all);
  }

  /// (−Δ)^order v − f0 − (−Δ)f1.
  [[nodiscard]] Formula residual(const Row& row) const {
    const Formula v = row.unknown;
    return of_form((row.order == 1 ? -lap(v) : lap(lap(v))) - row.f0 + lap(row.f1));
  }

  [[nodiscard]] Point place(bool typed) const {
    std::vector<double> point;
    for (const Formula& side : form.box.sides)
      point.push_back(side.value<double>() * (0.3 + 0.125 * double(point.size())));
    if (typed) point = typed_point(form, point);
    Point named;
    for (std::size_t a = 0; a < point.size(); ++a) named[coordinate_names[a]] = point[a];
    return named;
  }

  [[nodiscard]] double mean(const Formula& f) const {
    constexpr int steps = 400;
    double sum = 0;
    for (int k = 0; k <= steps; ++k)
      sum += (k % steps == 0 ? 1 : 2 + 2 * (k % 2)) *
             directly(f, {{"x", form.box.sides[0].value<double>() * k / steps}});
    return sum / (3 * steps);
  }

  Form form;
  Functions values;
};

void check_equations(const Problem& problem) {
  Trial trial(problem);
  const auto typed = [&](std::size_t i) {
    const plumb::Equality equation(problem.equations()[i]);
    return directly(trial.of_typed(equation.left() - equation.right()), trial.place(true));
  };
  const auto own = [&](const Formula& f) { return directly(f, trial.place(false)); };
  Functions solution = trial.values;
  for (std::size_t i = 0; i < problem.equations().size(); ++i) {
    const Row& row = trial.form.rows[i];
    const double residual = own(trial.residual(row));
    if (!row.factor.is_zero())
      CHECK(close(std::abs(typed(i)), std::abs(own(trial.of_form(row.factor)) * residual)));
    const Formula step = pow(Formula("x") - trial.place(false).at("x"), 2 * row.order);
    solution[row.unknown] = solution[row.unknown] + residual * step / (row.order == 1 ? 2 : -24);
  }
  trial.values = solution;  // It solves the rows at the point.
  for (std::size_t i = 0; i < problem.equations().size(); ++i) CHECK(std::abs(typed(i)) < 1e-8);
}

/// Each condition holds, or else its defect is ± a power of two times that of a row of order 0.
void check_conditions(const Problem& problem) {
  const Trial trial(problem);
  std::vector<double> defects;
  for (const Condition& condition : trial.form.conditions) {
    Point point = trial.place(true);
    point[coordinate_names[condition.place()->axis]] = condition.place()->value.value<double>();
    defects.push_back(
        directly(trial.of_typed(condition.equation().left() - condition.equation().right()), point));
  }
  for (const std::string& name : trial.form.periodic) {
    Formula u = trial.of_typed(name);
    const auto& [from, to] = problem.region().axes[0];
    for (int k = 0; k < 2 * std::ranges::find(trial.form.rows, name, &Row::unknown)->order;
         ++k, u = derivative(u, "x"))
      defects.push_back(directly(substituted(u, "x", to) - substituted(u, "x", from), {}));
  }
  std::erase_if(defects, [](double defect) { return std::abs(defect) < 1e-10; });
  for (std::size_t i = typed_count(trial.form); i < trial.form.rows.size(); ++i) {
    const Row& row = trial.form.rows[i];
    const double defect = trial.mean(trial.of_form(row.unknown - row.f0));
    const auto match = std::ranges::find_if(defects, [&](double other) {
      const double power = std::log2(std::abs(other / defect));
      return std::abs(power - std::round(power)) < 1e-6;
    });
    REQUIRE(match != defects.end());
    defects.erase(match);
    const auto& [j, order, end, scale] = *row.end_value;
    const plumb::Span& span = problem.region().axes[0];
    const Formula slope = trial.of_typed(trial.form.rows[j].unknown + std::string(std::size_t(order), '\''));
    CHECK(close(directly(scale * substituted(slope, "x", end == 0 ? span.from : span.to), {}),
                directly(trial.values.at(row.unknown), {})));
  }
  CHECK(defects.empty());
}

Problem checked(const Texts& equations, const Region& region, const Parameters& parameters = {}) {
  Problem problem(equations, region, parameters);
  INFO(problem.text());
  check_equations(problem);
  check_conditions(problem);
  Region again = problem.region();
  for (Condition& condition : again.conditions) condition = condition.text();
  CHECK(Problem(problem.equations(), again, problem.parameters()).text() == problem.text());
  CHECK(problem.unknowns().size() == equations.size());
  CHECK(!problem.is_plain());
  return problem;
}

Texts derivatives_of(const Problem& problem) {
  Texts names;
  for (const Derivative& d : problem.form().derivatives) names.push_back(d.name);
  return names;
}

void check_refusal(const Texts& equations, const Region& region, const std::string& reason,
                   const Parameters& parameters = {}) {
  check_says(refusal([&] { return Problem(equations, region, parameters); }), reason);
}

TEST_CASE("a box starts anywhere, and unequal factors stretch it") {
  CHECK(checked({"-0.01*lap(u) = 2*(1 - x^2)*u + u^2 - 1"}, line(-1, 1))
            .text()
            .ends_with("on (-1, 1) with Dirichlet boundary conditions"));
  checked({"lap(lap(u) + x*u^3) = log(x)"}, line(1, "sqrt(7)"));
  const Region box{.axes = {{-1, 1}, {1, 2}}};
  const Problem stretched = checked({"u_xx + 4*u_yy + x*u_y = y*exp(u)"}, box);
  CHECK(stretched.box().sides[1].text() == "0.5");
  CHECK(point_in_box<double>(stretched.form(), {0.5, 1.5}) == std::vector{1.5, 0.25});
  checked({"lap(u) + u_zz = z*u^2", "2*v_xx + 2*v_yy + 4*v_zz = u"}, {.axes = {{0, 1}, {0, 2}, {-1, 0}}});
  CHECK(!checked({"u_xxxx + 6*u_xxyy + 9*u_yyyy + u_xx + 3*u_yy = u^2"}, box).form().rows[0].f1.is_zero());
  const Problem pinned = checked({"u_xx + e1*u_yy = t*u^2"}, box, {{"e1", 3}, {"t", 1}});
  check_says(refusal([&] { return fixed(pinned.form(), "e1"); }), "cannot be varied");
  CHECK(fixed(pinned.form(), "t").parameters.size() == 1);
  check_refusal({"u'' = 1"}, line(1, -1), "from \"1\" to \"-1\"");
  check_refusal({"u'' = 1"}, line("1e7", "1e7 + 1"), "starts between");
  for (const char* equation : {"u_xx - u_yy = 1", "u_xx = 1", "u_yy = 1", "u_xy = 1"})
    check_refusal({equation}, box, "not elliptic");
  check_refusal({"u_xx + y*u_yy = 1"}, box, "constant ratio");
  check_refusal({"lap(u) + u_xy = 1"}, box, "no mixed derivative");
  check_refusal({"lap(u) = v", "v_xx + 2*v_yy = u"}, box, "same ratios");
}

TEST_CASE("values and normal derivatives are lifted") {
  for (const char* lower : {"x=-1: u = t", "x=-1: 2*u_x = t + x"})
    for (const char* upper : {"x=2: u = exp(x)", "x=4/2: u' + 1 = t^2"})
      CHECK(checked({"-lap(u) = x*exp(u)"}, line(-1, 2, {lower, upper}), {{"t", 3}}).form().rows.size() == 1);
  for (const Texts& lower : {Texts{"x=1: u = 2", "x=1: lap(u) = 3"}, {"x=1: u' = 2", "x=1: u''' = 3"}})
    for (const Texts& upper : {Texts{"u = 5", "u_xx = 7"}, {"u_x = 5", "dx(lap(u)) = 7"}})
      CHECK(checked({"lap(lap(u) + u^3) = 1"}, line(1, 3, {lower[0], lower[1], upper[0], upper[1]}))
                .form()
                .rows.size() == 1);
  CHECK(checked({"lap(u) = sinh(u)"}, square({"u = 1 + x*y"})).form().rows[0].lift.text() == "1 + y*x");
  checked({"lap(u) = u_y"}, square({"x=0: u = sin(pi*y)", "y=1: u = t*x*(1 - x)"}), {{"t", 2}});
  checked({"lap(u) = 1"}, square({"x=1: u = exp(1)*exp(y)", "u = exp(x + y)"}));
  checked({"lap(u) = v", "lap(v) = u"},
          square({"x=0: u_x = y^2", "y=0: u_y = 0", "u = x*y^2 + x^3", "y=1: v_y = sin(pi*x)"}));
  checked({"u_xx + 2*u_yy = u^2"},
          square({"x=0: u_x = y", "x=1: u_x = y + 2", "y=0: u_y = x", "y=1: u_y = x"}));
  checked({"lap(u) = u^2"},
          {.axes = {{0, 1}, {1, 2}, {-1, 1}}, .conditions = {"u = x^2*y^3*z^2 + y", "z=1: u_z = 2*x^2*y^3"}});
  CHECK(Problem("lap(u) = 1", square({"x=0: u_x = 0", "y=0: u_y = 0"}))
            .text()
            .ends_with("[u_x = 0 where x = 0; u = 0 where x = 1 or y = 1; u_y = 0 where y = 0]"));
}

TEST_CASE("data must agree in the corners") {
  const Texts equation{"lap(u) = t"};
  const Parameters one{{"t", 1}};
  check_refusal(equation, square({"x=1: u = y"}), "disagree in the corner x = 1, y = 1", one);
  check_refusal(equation, square({"x=0: u = 1e-100"}), "disagree in the corner x = 0, y = 0", one);
  check_refusal(equation, square({"y=0: u_y = 1"}), "\"u_y\" is \"0\" by the side x = 0", one);
  check_refusal(equation, square({"x=0: u = sin(1)^2 + cos(1)^2 - 1"}), "not seen to agree", one);
  check_refusal(equation, {.axes = {{0, 1}, {0, 1}, {0, 1}}, .conditions = {"x=0: u = y*(1 - y)"}},
                "on the edge x = 0, z = 0", one);
  const Problem once(equation, square({"x=0: u = t", "u = 1"}), one);
  check_says(refusal([&] { return fixed(once.form(), "t"); }), "agree in the corner x = 0, y = 0 only");
  check_says(refusal([&] { return once.with("t", 2); }), "disagree");
}

TEST_CASE("derivatives are read in all their spellings") {
  for (const char* equation :
       {"u'' = u - u'^2", "u_xx = u - u_x^2", "dx(u_x) = u - dx(u)^2", "lap(u) = u - u'*u_x"})
    CHECK(derivatives_of(checked({equation}, insulated(0, 1))) == Texts{"u_x"});
  CHECK(derivatives_of(checked({"4*u_xxxx + 6*(u_xx + 2*u*u_x) = 0"}, line(0, "pi"))) ==
        Texts{"u_x", "u_xx"});
  checked({"u_xxxx = 20*(u*u_xxx - u_x*u_xx) + sin(2*x)"}, line(0, "pi"));
  checked({"u'''' = v''*u + v'", "v'' = u''' + lap(u)"}, line(0, 1));
  checked({"-lap(u) + 5*u_x + dy(x*y*u) = 6*exp(u)"}, square());
  checked({"dx((1 + x*y)*u_x) + dy((1 + x*y)*u_y) = u^2"}, square());
  checked({"lap(lap(u) + u^3) + u_x = 1"}, square());
  for (const char* equation : {"u_xx + u_yy = u^2", "u_t = u^3 - (1 + Δ)^2 u", "lap(u_xx + u_yy + u^3) = u",
                               "u_xxxx + 2*u_xxyy + u_yyyy = u_xx + u_yy", "lap(u) + u_x = dx(u + x^2)"})
    CHECK(derivatives_of(checked({equation}, square())).empty());
  CHECK(derivatives_of(checked({"dx(dx(u'' + u - u^3)) = u"}, insulated(0, 1))).empty());
  for (const char* term : {"u_x^2", "u*u_x", "abs(u_y)", "u_x/u_x", "lap(u^2)"})
    check_refusal({std::string("lap(u) = ") + term}, square(), "on a line");
  check_refusal({"lap(lap(u)) = u_xx"}, square(), "is left with \"u_xx\"");
  check_refusal({"u'' = 1"}, square(), "a box with one axis");
  check_refusal({"u_xx = u_y"}, line(0, 1), "not a coordinate");
  check_refusal({"u_xxx = u"}, line(0, 1), "the order 3");
  check_refusal({"u_xxxxxx = u"}, line(0, 1), "above 4");
  check_refusal({"u_xx = k_x"}, line(0, 1), "\"k_x\" is not a parameter");
  check_refusal({"u_xx = dx(abs(x - 0.5))"}, line(0, 1), "may not be smooth");
}

TEST_CASE("names keep the reading that they had without derivatives") {
  CHECK(Problem({"lap(u) = u_x", "lap(u_x) = u"}).unknowns() == Texts{"u", "u_x"});
  CHECK(Problem("lap(u_t) = 1").is_plain());
  CHECK(Problem("lap(u) = u_x*dx*t", {}, {{"u_x", 1}, {"dx", 2}, {"t", 3}}).is_plain());
  CHECK(derivatives_of(checked({"u'' = u_x*u'"}, line(0, 1), {{"u_x", 2}})) == Texts{"u_x_"});
  CHECK(checked({"lap(y) + z*exp(y) = 0"}, line(0, 1), {{"z", 2}}).unknowns() == Texts{"y"});
  CHECK(Problem({"lap(u) + lap(v) = 1", "lap(u) = v"}).unknowns() == Texts{"v", "u"});
  CHECK(Problem({"lap(V) + lap(u) = 1", "lap(V) - lap(u) = u"}).unknowns() == Texts{"u", "V"});
}

TEST_CASE("quasilinear equations are solved for their highest derivatives") {
  const auto undefined_at = [](const Problem& problem, double u) {
    return std::ranges::any_of(problem.form().guards, [&](const Formula& guard) {
      return !std::isfinite(directly(guard, {{"u", u}, {"v", 1}, {"u_x", 1}}));
    });
  };
  const Problem porous = checked({"lap(u^2) + u - u^2 = cos(pi*x)"}, insulated(0, 1));
  CHECK((undefined_at(porous, 0) && !undefined_at(porous, -1)));
  CHECK(undefined_at(checked({"u'' = dx(abs(u)^3)"}, insulated(0, 1)), 0));
  CHECK(undefined_at(checked({"u'' = dx(0*log(u))"}, insulated(0, 1)), -1));
  checked({"dx(u_x/sqrt(1 + u_x^2)) = x*u"}, line(-1, 1, {"u = x + 2"}));
  checked({"lap(lap(u) + x*u^3) = 1"}, insulated(0, 1));
  checked({"((2 + x)*u'')'' = exp(u)"}, line(0, 1));
  checked({"lap((0.005 + 3*v)*u) + (5 - 3*u - v)*u = 0", "0.005*lap(v) + (2 - u - 3*v)*v = 0"},
          insulated(0, 1));
  checked({"u'' + v*v'' + 2*w'' = 1", "x*u'' - v'' + w'' = u'", "3*u'' + v'' + u*w'' = w"}, insulated(0, 1));
  checked({"lap(u) + 2*lap(v) = u_x", "lap(u) - lap(v) = u*v"}, square());
  for (const char* equation : {"u''^2 = 1", "u''*v'' = 1", "u'' + 0*log(u'') = 1"})
    check_refusal({equation, "v'' = u"}, line(0, 1), "must be linear");
  check_refusal({"u'' + v'' = 1", "2*u'' + 2*v'' = u"}, line(0, 1), "determinant \"0\"");
  check_refusal({"x*u'' + u' = 1"}, line(0, 1), "may be 0 on the closed box");
  check_refusal({"(1 + u^2)*lap(u) = 1"}, square(), "only on a line");
}

TEST_CASE("a flow has a positive rate") {
  const auto rate = [](const Problem& problem, std::size_t row) {
    return problem.form().rows[row].rate.text();
  };
  const Problem system = checked({"2*v_t = t*lap(v) + u", "u_t + 3*lap(lap(u)) = v"}, square(), {{"t", 1}});
  CHECK((system.form().flow && system.unknowns() == Texts{"v", "u"}));
  CHECK((rate(system, 0) == "0.5*t" && rate(system, 1) == "3"));
  check_says(refusal([&] { return system.with("t", -1); }), "not parabolic");
  CHECK(std::ranges::any_of(system.form().guards, [](const Formula& g) {
    return std::isnan(directly(g, {{"t", -1}}));
  }));
  CHECK(rate(checked({"u_t = lap(u^2)"}, insulated(0, 1)), 0) == "2*u");
  const Problem cross = checked({"u_t = lap((1 + v)*u)", "v_t = lap(v) + u"}, insulated(0, 1));
  CHECK((rate(cross, 0) == "0" && rate(cross, 1) == "0"));
  for (const char* equation : {"u_t = -lap(u)", "u_t = lap(lap(u))", "-u_t = u_xx + u_yy + u_x"})
    check_refusal({equation}, square(), "not parabolic");
  check_refusal({"u_t = lap(u) + 2*lap(v)", "v_t = 2*lap(u) + lap(v)"}, square(), "not parabolic");
  check_refusal({"u_t = lap(v)", "v_t = lap(u)"}, square(), "not parabolic");
  for (const char* second : {"lap(v) = u", "v_t^2 = lap(v)", "v_t + u_t = lap(v)", "lap(v_t) = lap(v)"})
    check_refusal({"u_t = lap(u)", second}, square(), "in a flow, each equation");
}

TEST_CASE("any linear end conditions become rows of order 0") {
  const auto numbers = [](const Problem& problem) {
    return problem.form().rows.size() - problem.unknowns().size();
  };
  const Texts second{"-u'' = t*exp(u)"}, fourth{"u_xxxx = t/(9 - u)^2"};
  const Parameters t{{"t", 3}};
  CHECK(numbers(checked(second, line(-1, 2, {"x=-1: u_x = 5*u + 1", "x=2: u_x = -t*u"}), t)) == 2);
  CHECK(numbers(checked(second, line(1, 2, {"x=1: u = 3", "x=2: u + u'/1000 = x"}), t)) == 1);
  CHECK(numbers(checked(fourth, line(1, 3, {"u = 0", "u_x = x"}), t)) == 2);
  CHECK(numbers(checked(fourth, line(0, 2, {"x=0: u = 0", "x=0: u' = 0", "u'' = 1", "u''' = t*u'"}), t)) ==
        3);
  CHECK(numbers(checked(fourth, line(0, 2, {"x=0: u = 1", "x=0: u' = 0"}), t)) == 1);
  checked(fourth, line(0, 2, {"x=0: u = 1", "x=0: u' = 0", "x=0: u'' = 2", "x=2: u = 0"}), t);
  checked({"u'' = v", "v'' = u^2"}, line(0, 1, {"x=0: u' = v", "x=0: v' + u' = 2*u"}));
  CHECK(numbers(checked({"u'' + u'/10 + 4*u - u^2 = cos(x)"}, circle("-pi", "pi"))) == 1);
  CHECK(numbers(checked({"lap(lap(u) + u^3) = v", "v'' = x*u"}, circle(1, 2))) == 3);

  check_refusal(fourth, line(0, 1, {"x=0: u = 0"}), "needs 4 end conditions, and has 3", t);
  check_refusal(second, line(0, 1, {"x=0: u = 0", "x=0: u' = 1"}), "needs 2 end conditions, and has 3", t);
  check_refusal({"u'' = v", "v'' = u"}, line(0, 1, {"x=0: u = v"}), "\"u\" with \"v\" needs 4");
  check_refusal(second, circle(0, 1), "degenerate by translation", t);
  check_refusal({"lap(u) = x"}, {.periodic = true}, "only on a line");
  check_refusal(fourth, line(0, 1, {"u' = 0", "2*u' = 1"}), "repeats or contradicts", t);
  for (const auto& [condition, reason] :
       std::vector<std::pair<std::string, std::string>>{{"u' = u^4", "must be linear"},
                                                        {"u + 0*log(u) = 1", "must be linear"},
                                                        {"u'' = 1", "below the order"},
                                                        {"x=0.5: u = 1", "on no side"},
                                                        {"y=0: u = 1", "on no side"},
                                                        {"u = 1/x", "may be undefined"},
                                                        {"w = 1", "\"w\" is not an unknown"},
                                                        {"t = 1", "says nothing"},
                                                        {"(t - 3)*u = 1", "may be 0"},
                                                        {"u(0) = 1", "is written as"},
                                                        {"left: u = 1", "names its side"}}) {
    const std::string& text = condition;
    check_says(refusal([&] { return Problem(second, line(0, 1, {text}), t); }), reason);
  }
  check_refusal({"lap(u) = 1"}, square({"x=0: u_x = u"}), "Robin");
  check_refusal({"lap(u) = 1"}, square({"u_x = 0"}), "not a derivative across");
  check_refusal({"lap(u) = 1"}, square({"x=0: u_x = 0", "x=0: u = 0"}),
                "needs 1 condition on the side x = 0, and has 2");
  check_refusal({"lap(lap(u)) = 1"}, square({"u = 0"}), "only on a line");
  check_refusal({"lap(lap(u) + v^2) = 1", "lap(v) = u"}, square({"v = 1"}), "only if that has zero data");
  check_refusal({"lap(lap(u) + v) = 1", "lap(v) = u"}, square({"x=0: v_x = 0"}), "of the kind that");
}

TEST_CASE("typed formulas and guesses are put in the variables of the form") {
  for (const Problem& problem : {Problem("u'' = t*u", line(1, 3, {"u' = u + t"}), {{"t", 2}}),
                                 Problem("u_xx + 4*u_yy = t", square({"u = t*x*y^2"}), {{"t", 2}})}) {
    const Formula typed = problem.dimension() == 1 ? "x*u'^2 + dx(u*u_x) + t" : "y*u_y^2 + lap(u) + t*u";
    const InForm own = in_form(problem.form(), typed);
    Trial trial(problem);
    trial.form.derivatives = own.derivatives;
    CHECK(close(directly(trial.of_form(own.formula), trial.place(false)),
                directly(trial.of_typed(typed), trial.place(true))));
    check_says(refusal([&] { return in_form(problem.form(), "w_x"); }), "not an unknown");

    const Formula guess = problem.dimension() == 1 ? "t*x^3" : "t*x*y^3";
    const std::vector<Formula> guesses = guesses_in_form(problem.form(), {guess});
    REQUIRE(guesses.size() == trial.form.rows.size());
    for (std::size_t j = 0; j < guesses.size(); ++j) trial.values[trial.form.rows[j].unknown] = guesses[j];
    CHECK(close(directly(trial.of_typed("u" - guess), trial.place(true)), 0));
    for (const double x : problem.dimension() == 1 ? std::vector{0.0, 2.0} : std::vector<double>())
      CHECK(close(directly(derivative(guesses[0], "x"), {{"x", x}}), 0));
  }
  const Problem drift("u'' = u'", line(0, 2, {"x=2: u = 3"}));
  const Formula bent = guesses_in_form(drift.form(), {"1"})[0];
  for (const double x : {0.0, 2.0}) CHECK(close(directly(bent, {{"x", x}}), 0));
  const Problem moved("u'' = 1", line(1, 3, {"u = t*x"}), {{"t", 2}});
  CHECK(lift_at<double>(moved.form(), 0, {0.5}) == 3);
  CHECK(plumb::contains(lift_at<I>(moved.form(), 0, {I(0, 1)}, {{"t", I(5)}}, 0, 1), 5));
}

TEST_CASE("a tube is stated for the typed unknown") {
  // Here u = v + c·x, with c = u′(4).
  const Problem problem("u'' = u'^2", line(0, 4, {"x=4: u' = u"}));
  const NamedBounds bounds{{"u", I(1)}, {"u_x", I(2)}, {problem.form().rows[1].unknown, I(8)}};
  const std::vector<TypedBound> tube = typed_tube(problem.form(), bounds, bounds);
  CHECK(tube_text(tube, true) == "|u - u~| <= 33 and |u' - u~'| <= 10");
  CHECK(tube_text(tube, false) == "|u - u~| <= 0.5 and |u' - u~'| <= 0.12");
  NamedBounds tight = bounds;
  tight[problem.form().rows[1].unknown] = I(0.0625);
  CHECK(typed_tube(problem.form(), bounds, tight)[1].radius->upper() == 0.0625);
}

TEST_CASE("a symmetry is claimed for the typed unknown only if its lift has it") {
  const auto text = [](const Region& region, plumb::Parity parity) {
    const Problem problem("lap(u) = sinh(u)", region);
    return symmetry_text(problem.form(), {Axes(region.axes.size(), {plumb::Wave::sine, parity, 4})});
  };
  CHECK(lift_text(Problem("u'' = 1", line(1, 2, {"u = x^2"})).form()) ==
        " plus the lift 1 + 3*(x - 1) of the boundary data");
  CHECK(text(line(-1, 1, {"u = 2"}), plumb::Parity::odd).starts_with("u symmetric in x"));
  CHECK(text(line(-1, 1, {"u = x"}), plumb::Parity::even).starts_with("u antisymmetric in x"));
  CHECK(text(line(-1, 1, {"u = x"}), plumb::Parity::odd).starts_with("u less its lift symmetric"));
  CHECK(text(line(-1, 1, {"u = 2"}), plumb::Parity::even).starts_with("u less its lift antisymmetric"));
  CHECK(text(line(0, "pi", {"x=0: u' = 1", "x=pi: u' = -1"}), plumb::Parity::odd).starts_with("u symmetric"));
  CHECK(text(square({"u = exp(x*(1 - x)) + sin(pi*y)"}), plumb::Parity::odd)
            .starts_with("u symmetric in x and y"));
}

}  // namespace reduce_test
