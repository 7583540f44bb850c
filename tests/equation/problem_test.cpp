#include <plumb/equation/problem.hpp>

#include <plumb/formula/compile.hpp>

#include "formula/random_formulas.hpp"

namespace problem_test {

using namespace random_formulas;
using plumb::Box;
using plumb::Parameters;
using I = plumb::Interval;
using Problem = plumb::Problem<I>;
using Texts = std::vector<std::string>;
constexpr plumb::Boundary dirichlet = plumb::Boundary::dirichlet, neumann = plumb::Boundary::neumann;

void check_row(const Problem& problem, int order, const Formula& f0, const Formula& f1 = 0) {
  const plumb::detail::Row& row = problem.form().rows.back();
  INFO(problem.text(), " gives ", row.f0.text(), " and ", row.f1.text());
  CHECK(row.order == order);
  const Point point{{"u", 0.3}, {"v", 0.7}, {"x", 0.2}, {"y", 0.9}, {"z", 0.4}, {"t", 1.7}};
  CHECK(close(directly(row.f0, point), directly(f0, point)));
  CHECK(close(directly(row.f1, point), directly(f1, point)));
  CHECK(row.f1.is_zero() == f1.is_zero());
}

TEST_CASE("equations are brought to the general form") {
  const Formula u = "u";
  const Box line{{1}, {neumann}};
  check_row(Problem("−Δu = 25(u − u³)"), 1, "25*(u - u^3)");
  check_row(Problem(-lap(u) == 6 * exp(u)), 1, "6*exp(u)");
  check_row(Problem("lap(u) + x == 0"), 1, "x");
  check_row(Problem("u^2 - lap(2*u)/t = 3*(lap(u) + 1)", {}, {{"t", 4}}), 1, "(3 - u^2)/(2/t + 3)");
  check_row(Problem({"-lap(v) = u", "lap(u)*2 = v"}), 1, "-v/2");
  check_row(Problem("Δ²u + 2Δu + u = 3u - u³", line), 2, "2*u - u^3", "2*u");
  check_row(Problem("-lap(lap(u) + 150*(u - u^3)) = 900*u", line), 2, "-900*u", "150*(u - u^3)");
  check_row(Problem("2*lap(lap(u)) = lap(exp(u))", line), 2, 0, "-exp(u)/2");
  check_row(Problem("lap(lap(u)) - lap(lap(u) + u) = 1"), 1, 1);
}

TEST_CASE("the Laplacian of a given function is worked out on the box") {
  check_row(Problem("-lap(u) = -lap(x^3*y^2)"), 1, "-6*x*y^2 - 2*x^3");
  check_row(Problem("-lap(u) = u*lap(x^2 + y^2 + z^2)", {{1, 1, 1}}), 1, "6*u");
  check_row(Problem("-lap(2*(u - sin(x))) = lap(lap(x^4))", {{1}}), 1, "12 + sin(x)");
  check_row(Problem("-lap(u) = lap((1 + x)^1.5)", {{1}}), 1, "0.75/sqrt(1 + x)");
  check_row(Problem("lap(lap(u + x^4) + u + x^2) = 0", {{1}, {neumann}}), 2, -26, "u");
  check_row(Problem("lap(lap(u) + exp(u + 2*x)) = 0", {{1, 1}, {dirichlet, neumann}}), 2, "-4*exp(2*x)",
            "exp(u + 2*x) - exp(2*x)");
}

/// Whether every guard is defined for these values of u and of the parameter t.
bool guards_hold(const std::string& equation, const I& u, const I& t) {
  const auto form = plumb::detail::fixed(Problem(equation, {{1}}, {{"t", 2}}).form(), "t");
  try {
    plumb::detail::evaluate<I>(plumb::detail::compile(form.guards, {"u", "t", "x"}), {u, t, I(0, 1)});
    return true;
  } catch (const std::domain_error&) {
    return false;
  }
}

TEST_CASE("guards keep the domain of the equation as typed") {
  for (const std::string f : {"0*log(u)", "u/u", "sqrt(u - 0.5)^2", "u^-1*u", "u^t", "lap(x)/u"}) {
    CAPTURE(f);
    CHECK(guards_hold("-lap(u) = t + " + f, I(1, 2), I(2)));
    CHECK(!guards_hold("-lap(u) = t + " + f, I(0, 1), I(2)));
  }
  for (const char* equation : {"t*lap(u) = t", "lap(u) = lap(1/t)", "lap(u) = lap(abs(x + t)^3)",
                               "lap(lap(u) + (u + x + t)^2.5) = 0"}) {
    CAPTURE(equation);
    CHECK(guards_hold(equation, I(1, 2), I(1, 2)));
    CHECK(!guards_hold(equation, I(1, 2), I(0, 2)));
  }
}

TEST_CASE("a problem names itself, and its parameters can change") {
  const Problem problem({"-Δw = λw + μv", "-Δv = w^p"}, {{"π", 0.5}, {dirichlet, neumann}},
                        {{"λ", "1/3"}, {"mu", 2}, {"p", 3}});
  CHECK(problem.text() ==
        "-lap(w) = lambda*w + mu*v, -lap(v) = w^p for lambda = 1/3, mu = 2, p = 3 on (0, pi) x (0, 0.5) with "
        "Dirichlet conditions in x and Neumann conditions in y");
  CHECK(problem.unknowns() == Texts{"w", "v"});
  CHECK(problem.dimension() == 2);
  CHECK(Problem("lap(u) = 1", {{1, 2, 3}, {neumann}}).box().ends == std::vector(3, neumann));
  CHECK(Problem("lap(u) = 1").box().ends == std::vector(2, dirichlet));
  check_says(Problem("Δ²u = 1").text(), "Dirichlet boundary conditions (also on the Laplacian");

  const auto form = plumb::detail::fixed(problem.with("μ", 0).form(), "λ");
  CHECK(form.rows[0].f0.text() == "lambda*w");
  CHECK(form.rows[1].f0.text() == "w^3");
  CHECK(form.parameters.size() == 1);
  check_says(refusal([&] { return problem.with("t", 1); }), "not a parameter");
  check_says(refusal([&] { return plumb::detail::fixed(form, "p"); }), "not a parameter");
}

TEST_CASE("what is outside the general form is refused with the reason") {
  const auto check = [](const Texts& equations, const std::string& reason, const Box& box = {},
                        const Parameters& parameters = {}) {
    check_says(refusal([&] { return Problem(equations, box, parameters); }), reason);
  };
  check({"lap(u) + 1"}, "needs \"=\"");
  check({"lap(u) = 1 = 2"}, "character 12");
  check({"u = 1"}, "needs lap");
  check({"-a*lap(u) = 1"}, "\"a\" is not a parameter");
  check({"lap(u) = e^u"}, "exp(");
  check({"lap(lap(u) + v) = 0"}, "\"v\" is not a parameter");
  check({"lap(u) = z"}, "not a coordinate");
  check({}, "1 to 8 equations");
  check(Texts(9, "lap(u) = 1"), "1 to 8 equations");
  check({"lap(u) = 1", "u = 2"}, "needs lap");
  check({"lap(u) = 1", "lap(u) = 2"}, "two equations");
  for (const char* top : {"u^2", "abs(u)", "u*(1 + 1e-100*u)"})
    check({std::string("lap(") + top + ") = 1"}, "only on a line");
  for (const char* term : {"lap(u)^2", "exp(lap(u))", "lap(u) + lap(u)/lap(u)"})
    check({std::string(term) + " = 1"}, "must be linear");
  for (const char* term : {"x*lap(u)", "lap(x*u)"})
    check({std::string(term) + " = 1"}, "may be 0 on the closed box");
  check({"ΔΔΔu = 1"}, "order above 4");
  check({"t*lap(u) = 1"}, "may be 0", {}, {{"t", 0}});
  check({"sin(pi)*lap(u) = 1"}, "may be 0");
  check({"lap(u) = 0*log(t)"}, "undefined", {}, {{"t", -1}});
  check({"lap(u) = 0/0"}, "undefined");
  check({"lap(u) = (1 + u^11)^10"}, "degree");
  for (const char* rough : {"abs(x - 0.5)", "sqrt(x)", "x*abs(x - 0.5)*(x - 0.5)", "(y*(1 - y))^2.5"})
    check({std::string("lap(u) = lap(") + rough + ")"}, "may not be smooth");
  check({"lap(lap(u) + y*u) = 1"}, "Neumann", {{1, 1}, {dirichlet, neumann}});
  check({"lap(lap(u) + log(u)) = 1"}, "unknowns are 0");

  const Texts plain{"lap(u) = t"};
  const Parameters one{{"t", 1}};
  for (const char* side : {"0", "-1", "1e-7", "1e7"}) check(plain, "between", {{side}}, one);
  CHECK(Problem(plain, {{"1e-6", "1e6"}}, one).dimension() == 2);
  check(plain, "constant", {{"t"}}, one);
  check(plain, "undefined", {{"sqrt(-1)^2 + 2"}}, one);
  check(plain, "1 to 3", {{1, 1, 1, 1}}, one);
  check(plain, "1 to 3", {std::vector<Formula>()}, one);
  check(plain, "one for each", {{1, 1, 1}, {neumann, neumann}}, one);
  check(plain, "constant", {}, {{"t", "x"}});
  check(plain, "too large", {}, {{"t", "exp(1000)"}});
  check(plain, "none of the equations", {}, {{"t", 1}, {"s", 1}});
  check(plain, "named like an unknown", {}, {{"t", 1}, {"u", 1}});
  check(plain, "coordinate", {}, {{"y", 1}});
  for (const char* name : {"pi", "sin", "2", "a b"}) check(plain, "cannot be the name", {}, {{name, 1}});
  check({"lap(u) = λ"}, "two values", {}, {{"λ", 1}, {"lambda", 2}});
}

/// f with lap(...) taken by second derivatives.
Formula worked_out(const Formula& f) {
  Formula g(f.tree().mapped([](const auto& operand) { return worked_out(Formula(operand)).tree(); }));
  if (!g.tree().is(plumb::detail::symbolic::Kind::lap)) return g;
  Formula sum;
  for (const char* x : {"x", "y", "z"}) sum = sum + derivative(derivative(Formula(g.tree().a()), x), x);
  return sum;
}

TEST_CASE("the rows of published problems have the residuals of their equations") {
  struct Case {
    Texts equations;
    std::vector<Formula> sides;
    plumb::Boundary ends;
  };
  const std::vector<Case> cases{
      {{"-lap(u) = 1"}, {"1", "1"}, dirichlet},
      {{"-lap(u) = 6*exp(u)"}, {"1", "1"}, dirichlet},
      {{"-lap(u) = abs(u)^2.5"}, {"1", "1"}, dirichlet},
      {{"-lap(u) = abs(u)^1.5"}, {"1", "1"}, dirichlet},
      {{"-lap(u) = ((x - 1/2)^2 + (y - 1/2)^2)*u^3"}, {"1", "1"}, dirichlet},
      {{"-lap(u) = 32*tanh(u)"}, {"1", "1"}, dirichlet},
      {{"-lap(u) = 100*(u - u^3)"}, {"1", "1"}, dirichlet},
      {{"-lap(u) = 400*(u - u^3)"}, {"1", "1"}, dirichlet},
      {{"-lap(u) = 625*(u - u^3)"}, {"1", "1"}, dirichlet},
      {{"-lap(u) = 40.15625*(u - u^3)"}, {"1"}, neumann},
      {{"-lap(w) = sqrt(w) - w + 1/2 + 3*cos(pi*x) + 2*cos(2*pi*x) - cos(3*pi*x) + 6*cos(4*pi*x)"},
       {"1"},
       neumann},
      {{"-lap(u) = 60*(u - u^3)"}, {"1", "1"}, neumann},
      {{"-lap(u) = u^3"}, {"1", "1", "1"}, dirichlet},
      {{"lap(lap(u)) + 2*lap(u) + u = 3*u - u^3"}, {"pi", "pi/1.1"}, neumann},
      {{"-lap(lap(u) + 150*(u - u^3)) = 150*6*u"}, {"1"}, neumann},
      {{"-lap(lap(u) + 75*(u - u^3)) = 75*6*u"}, {"1", "1"}, neumann},
      {{"-lap(u) = u*(110 - u - 100*v)", "-lap(v) = v*(7 + 8*u - v)"}, {"1", "1"}, dirichlet},
      {{"-lap(u) = (0.06*(1 - u) - u*v^2)/0.02", "-lap(v) = (u*v^2 - 0.125*v)/0.01"}, {"pi"}, neumann},
      {{"-lap(w) = (5 - 3*w/(0.005 + 3*v) - v)*w/(0.005 + 3*v)",
        "-lap(v) = (2 - w/(0.005 + 3*v) - 3*v)*v/0.005"},
       {"1"},
       neumann},
      {{"-lap(u) = t*exp(u)"}, {"1"}, dirichlet},
      {{"-lap(u) = t*exp(u)"}, {"1", "1"}, dirichlet},
      {{"-lap(u) = t/(1 - u)^2"}, {"1"}, dirichlet},
      {{"-lap(u) = u^2 + t*sin(pi*x)*sin(pi*y)"}, {"1", "1"}, dirichlet},
      {{"-lap(u) = u^2 - t*sin(pi*x)*sin(pi*y)"}, {"1", "1"}, dirichlet},
      {{"-lap(u) = t*u + 6*u^3 - u^5"}, {"1"}, dirichlet},
  };
  for (const Case& row : cases) {
    const bool has_t = plumb::Equality(row.equations[0]).right().names().contains("t");
    const Problem problem(row.equations, {row.sides, {row.ends}},
                          has_t ? Parameters{{"t", 2}} : Parameters());
    INFO(problem.text());
    CHECK(Problem(problem.equations(), problem.box(), problem.parameters()).text() == problem.text());
    const auto at_trial = [](Formula f) {
      for (const auto& [name, trial] : {std::pair{"u", "x^5/3"}, {"v", "exp(x)"}, {"w", "2 + sin(x)"}})
        f = substituted(f, name, trial);
      return directly(worked_out(f), {{"x", 0.7}, {"y", 0.4}, {"t", 2}});
    };
    for (std::size_t k = 0; k < row.equations.size(); ++k) {
      const plumb::Equality typed(row.equations[k]);
      const plumb::detail::Row& own = problem.form().rows.at(k);
      const Formula &f0 = own.f0, &f1 = own.f1, u = own.unknown, top = own.order == 1 ? -lap(u) : lap(lap(u));
      CHECK(close(std::abs(at_trial(top - f0 + lap(f1))), std::abs(at_trial(typed.left() - typed.right()))));
    }
  }
}

}  // namespace problem_test
