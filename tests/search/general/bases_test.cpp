// Whole proofs in either basis, for problems with boundary data and derivatives whose solutions are known.
#include <plumb/proof/proved_solution.hpp>

#include <cstdlib>

#include "check/general/posed.hpp"

namespace bases_test {

using namespace plain;
using plumb::Basis;
using plumb::Formula;
using plumb::Region;
using Solution = plumb::ProvedSolution<I>;

Formula along(Formula f, const char* coordinate, int order) {
  for (int k = 0; k < order; ++k) f = plumb::derivative(f, coordinate);
  return f;
}

/// A formula in u and its derivatives, at the function `truth`.
Formula at_truth(Formula f, const Formula& truth) {
  for (int j = 0; j <= 4; ++j)
    f = plumb::substituted(f, j == 0 ? "u" : "u_" + std::string(static_cast<std::size_t>(j), 'x'),
                           along(truth, "x", j));
  return plumb::substituted(plumb::substituted(f, "u_y", along(truth, "y", 1)), "u_yy", along(truth, "y", 2));
}

/// left = (left at the truth), for the equation and for each condition.
Problem manufactured(const std::string& left, const Formula& truth, Region region,
                     const std::vector<std::pair<std::string, std::string>>& sides) {
  for (const auto& [place, condition] : sides) {
    const Formula data =
        plumb::substituted(at_truth(condition, truth), place.substr(0, 1), Formula(place.substr(2)));
    region.conditions.emplace_back(
        std::string(place).append(": ").append(condition).append(" = ").append(data.text()));
  }
  return {plumb::Equality(left + " = " + at_truth(left, truth).text()), region};
}

/// Holds the values, and the errors of the derivatives, against the truth. It gives the share of its bound
/// that the error of u attains.
double check_against(const Solution& u, const Formula& truth) {
  const detail::Form& form = u.problem().form();
  std::map<std::string, I> numbers;
  for (std::size_t j = 1; j < form.rows.size(); ++j) numbers.emplace(form.rows[j].unknown, u.omega()[j][0]);
  const std::vector<I> sides = detail::Model(form).sides<I>();
  double share = 0;
  for (const detail::TypedBound& bound : u.tube()) {
    if (!bound.error) continue;
    const Field<I> series = derivative_of(u.omega()[0], detail::Variable{0, 0, bound.order}, sides);
    for (int k = 0; k <= 12; ++k) {
      std::vector<I> point{sides[0] * k / 12};
      if (sides.size() == 2) point.push_back(sides[1] * (k * 5 % 13) / 12);
      const std::vector<I> typed = detail::typed_point(form, point);
      const I exact = along(truth, "x", bound.order).value<I>({{"x", typed[0]}, {"y", typed.back()}});
      const I centre = detail::value_in_box(series, sides, point) +
                       detail::lift_at(form, 0, point, numbers, 0, bound.order);
      CHECK(abs(exact - centre).lower() <= bound.error->upper());
      if (bound.order > 0) continue;
      CHECK(overlaps(u(typed), exact));
      share = std::max(share, abs(exact - centre).lower() / bound.error->upper());
    }
  }
  return share;
}

int seeds() {
  const char* text =
      std::getenv("PLUMB_SEEDS");  // NOLINT(concurrency-mt-unsafe): no test sets the environment.
  return text == nullptr ? 20 : std::stoi(text);
}

TEST_CASE("coarse proofs on a line hold the true solution and its derivatives, with every kind of end") {
  using Sides = std::vector<std::pair<std::string, std::string>>;
  const std::vector<Sides> second{{{"x=-1", "u"}, {"x=1/2", "u"}},
                                  {{"x=-1", "u_x"}, {"x=1/2", "u_x"}},
                                  {{"x=-1", "u"}, {"x=1/2", "u_x"}},
                                  {{"x=-1", "u_x"}, {"x=1/2", "u"}},
                                  {{"x=-1", "u_x - 2*u"}, {"x=1/2", "u_x + u"}}};
  const std::vector<Sides> fourth{{{"x=-1", "u"}, {"x=-1", "u_xx"}, {"x=1/2", "u"}, {"x=1/2", "u_xx"}},
                                  {{"x=-1", "u"}, {"x=-1", "u_x"}, {"x=1/2", "u"}, {"x=1/2", "u_x"}},
                                  {{"x=-1", "u"}, {"x=-1", "u_x"}, {"x=1/2", "u_xx"}, {"x=1/2", "u_xxx"}}};
  int proved = 0;
  double sharpest = 0;
  for (int seed = 0; seed < seeds(); ++seed) {
    Dice dice(static_cast<unsigned>(seed) + 100);
    const bool high = seed % 8 >= 5, in_waves = seed % 3 == 1 && seed % 8 != 2 && seed % 8 != 3;
    const Formula truth = "sin(" + std::to_string(dice.whole(2, 4)) + "*x + 1)/4 + x^" +
                          std::to_string(dice.whole(1, 5)) + "/5";
    const std::string left =
        high ? dice.one_of<std::string>(
                   {"u_xxxx + 4*u + u^3", "u_xxxx + u*u_xxx/4 + 5*u", "u_xxxx - u_xx + sin(u_x)/3 + 3*u"})
             : dice.one_of<std::string>({"-u_xx + 3*u + u^3", "-u_xx + 2*u_x + 2*exp(u)",
                                         "-u_xx + u_x^2/3 + 4*u", "-(2 + u^2)*u_xx + u*u_x + 6*u"});
    const Problem problem = manufactured(
        left, truth, {.axes = {{-1, "1/2"}}},
        high ? fourth[static_cast<std::size_t>(seed % 8 - 5)] : second[static_cast<std::size_t>(seed % 8)]);
    INFO(problem.text());
    const auto u = prove(problem, truth,
                         {.modes = in_waves ? 40 : dice.whole(8, 10) + (high ? 3 : 0),
                          .basis = in_waves ? Basis::waves : Basis::polynomials});
    if (!u) continue;
    ++proved;
    sharpest = std::max(sharpest, check_against(*u, truth));
    CHECK(u->morse_index().has_value() ==
          (problem.form().rows.size() == 1 && problem.form().derivatives.empty()));
  }
  CHECK(10 * proved >= 7 * seeds());
  CHECK(sharpest > 0.2);
}

TEST_CASE("coarse proofs on a rectangle hold the true solution, with data, convection and unequal factors") {
  const Formula truth = "sin(2*x + y)/2 + x*y^2";
  const Region region{.axes = {{0, 1}, {-1, "1/2"}}};
  const std::vector<std::pair<std::string, std::string>> values{
      {"x=0", "u"}, {"x=1", "u"}, {"y=-1", "u"}, {"y=1/2", "u"}},
      mixed{{"x=0", "u_x"}, {"x=1", "u"}, {"y=-1", "u"}, {"y=1/2", "u_y"}};
  for (const char* left : {"-u_xx - u_yy + u^3", "-2*u_xx - u_yy/2 + 3*u_x + x*u_y + exp(u)"}) {
    for (const auto& sides : {values, mixed}) {
      const Problem problem = manufactured(left, truth, region, sides);
      INFO(problem.text());
      const Solution u = prove(problem, truth, {.modes = 6}).value();
      CHECK(check_against(u, truth) > 0.01);
      CHECK(u.uniqueness_radius() > u.sup_error());
    }
  }
}

TEST_CASE("a periodic solution is found, and needs the radius of its derivative") {
  const Formula truth = "cos(x)/2 + sin(2*x)/5";
  const Problem problem =
      manufactured("-u_xx + u_x^2/2 + 2*u", truth, {.axes = {{0, "2*pi"}}, .periodic = true}, {});
  const Solution u = prove(problem, truth, {.modes = 20}).value();
  CHECK(check_against(u, truth) > 1e-4);
  CHECK(u.uniqueness_radius() <= I(0));
  CHECK(u.statement().find("no other solution has") != std::string::npos);
}

TEST_CASE("the radius of u alone is 0 unless the equation is linear in the derivative") {
  CHECK(prove(Problem("-u'' = 1 + u'^2", {{1}})).value().uniqueness_radius() <= I(0));
  CHECK(prove(Problem("-u'' = 1 + u'", {{1}})).value().uniqueness_radius() > I(1));
}

TEST_CASE("a problem that is singular only through its end conditions is not proved") {
  const auto line = [](const char* equation, std::vector<plumb::Condition> conditions,
                       bool periodic = false) {
    return prove(
        Problem(plumb::Equality(equation),
                Region{.axes = {{0, 1}}, .conditions = std::move(conditions), .periodic = periodic}));
  };
  // The kernels hold 1 + x, x, sin 2πx and exp x. The last two rows are their regular neighbours.
  CHECK_FALSE(line("-u'' = 0", {"x=0: u_x = u", "x=1: u_x = u/2"}));
  CHECK_FALSE(line("u_xxxx = 0", {"x=0: u = 0", "x=0: u_xx = 0", "x=1: u_xx = 0", "x=1: u_xxx = 0"}));
  CHECK_FALSE(line("-u'' = 4*pi^2*u + u^3*x", {}, true));
  CHECK_FALSE(line("u'' = u", {"u_x = u"}));
  CHECK(line("-u'' = 0", {"x=0: u_x = u", "x=1: u_x = u/3"}));
  CHECK(line("-u'' = pi^2*u + u^3*x", {}, true));
}

TEST_CASE("a kernel outside the class is not missed where the end conditions bring the graph norm") {
  // 2 + cos x is in the kernel, and the source is antisymmetric.
  const Solution u = prove(Problem(plumb::Equality("u_xxxx = cos(x)/(2 + cos(x))*u + sin(x)"),
                                   Region{.axes = {{"-pi", "pi"}}, .periodic = true}))
                         .value();
  CHECK_FALSE(u.whole_space());
  CHECK_FALSE(u.morse_index());
}

TEST_CASE("a solution is said to lie within its radius only if it does so at two digits") {
  CHECK(detail::uniqueness_phrase({{"u", 0, I(0.5), I(1.09)}}) == "the only solution with ");
  CHECK(detail::uniqueness_phrase({{"u", 0, I(1.08), I(1.09)}}) == "no other solution has ");
}

bool is_polynomial(const plumb::Result<Solution>& u) {
  return detail::is_polynomial(u.value().omega()[0].axes());
}

TEST_CASE("the basis is waves by default, and else chosen by whether the solution goes on past the sides") {
  const plumb::SolveOptions automatic{.basis = Basis::automatic};
  const Problem bratu("-lap(u) = exp(u)", {{1}}), cubic("-lap(u) = u^3", {{1}});
  CHECK_FALSE(is_polynomial(prove(bratu, 0, {.modes = 15})));
  CHECK_FALSE(is_polynomial(prove(cubic, "4*sin(pi*x)", automatic)));
  CHECK_FALSE(
      is_polynomial(prove(Problem("-lap(u) = cos(pi*x) - u", {{1}, {Boundary::neumann}}), {}, automatic)));
  CHECK(is_polynomial(prove(Problem("-lap(u) = x^2 - u", {{1}, {Boundary::neumann}}), {}, automatic)));
  const auto u = prove(bratu, {}, automatic);
  CHECK(is_polynomial(u));
  // u(½) = 2 log cosh θ, where θ = cosh θ/√8.
  I theta(0, 1);
  for (int pass = 0; pass < 40; ++pass) theta = (exp(theta) + 1 / exp(theta)) / 2 / sqrt(I(8));
  CHECK(overlaps((*u)({0.5}), 2 * log(theta * sqrt(I(8)))));
  CHECK(u->sup_error() < I(1e-13));
  CHECK(u->morse_index() == 0);

  const Problem mixed(plumb::Equality("-lap(u) = 1"),
                      Region{.axes = {{0, 1}}, .conditions = {"x=1: u_x = 0"}});
  CHECK(encloses(prove(mixed).value()({1}), 0.5, 1e-12));
  CHECK_THROWS_AS(static_cast<void>(prove(mixed, {}, {.basis = Basis::waves})), std::invalid_argument);
  CHECK_THROWS_AS(static_cast<void>(prove(Problem("lap(lap(u)) = 1"), {}, {.basis = Basis::polynomials})),
                  std::invalid_argument);
  // A series in one basis is a guess for the other.
  CHECK(prove(cubic, prove(cubic, "4*sin(pi*x)").value().omega(), {.basis = Basis::polynomials})
            ->morse_index() == 1);
  CHECK(prove(bratu, u->omega(), {.modes = 15}).proved());
}

TEST_CASE("a failure names its cause, and a wish that was not met is noted") {
  const auto advice = [](const char* equation, const plumb::Box& box, const plumb::Guess& guess = {},
                         int modes = 0) {
    return prove(Problem(equation, box), guess, {.modes = modes}).failure().advice;
  };
  const auto says = [](const std::string& text, const char* words) {
    return text.find(words) != std::string::npos;
  };
  CHECK(says(advice("-lap(u) = 2 + cos(pi*x) - log(u)", {{1}, {Boundary::neumann}}),
             "not defined at the guess"));
  CHECK(says(advice("-lap(u) = 1/(x - 1/3)", {{1}}, {}, 15), "has a pole"));
  CHECK(says(advice("-lap(u) = 1e5*u + 1", {{1, 1}}), "linear"));

  std::string notes;
  plumb::SolveOptions options{
      .modes = 15, .tolerance = 1e-12, .note = [&](const std::string& sentence) { notes += sentence; }};
  CHECK(prove(Problem("-lap(u) = exp(u)", {{1}}), {}, options).proved());
  CHECK(says(std::exchange(notes, ""), "tolerance was missed"));
  options = {.relax = true, .note = options.note};
  CHECK(prove(Problem("-lap(u) = u^3", {{1}}), "100*sin(pi*x)", options).proved());
  CHECK(says(std::exchange(notes, ""), "blew up"));
  CHECK(prove(Problem("-lap(u) = 20*(u - u^3)", {{1}}), "sin(pi*x)", options).proved());
  CHECK(notes.empty());
}

}  // namespace bases_test
