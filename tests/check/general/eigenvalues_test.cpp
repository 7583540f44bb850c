#include <plumb/check/general/eigenvalues.hpp>

#include "check/general/solved.hpp"

namespace least_eigenvalues_test {

using namespace plain;

/// b_k(10) of Mathieu's equation, to 13 digits.
const std::vector mathieu{-13.9365524792501, -2.38215823595703, 7.98606914468165, 17.381380678623};

void check_eigenvalues(const Solved& u, std::vector<double> exact, int count, double most) {
  std::ranges::sort(exact);
  const auto found = plumb::eigenvalues(u, count);
  REQUIRE(found);
  REQUIRE(std::ssize(*found) == count);
  for (std::size_t k = 0; k < found->size(); ++k) CHECK(pins((*found)[k], exact[k], most));
}

/// The linearisation at 0 on (0, π), at one cut.
struct AtCut {
  AtCut(const std::string& equation, double cut)
      : posed({equation}, {Field<I>({sine(3)})}, {{0}, {1}}, {"pi"}),
        inverter(posed.setting, posed.point),
        head(inverter.head_at(posed.setting.symbols(), cut, 1e-14).value()),
        moments(inverter.moments()),
        part(detail::symmetric_part_of<I>(
            posed.setting.model(),
            detail::steps_of(posed.setting.model().derivatives(), posed.point).value())) {}

  [[nodiscard]] std::vector<I> eigenvalues(int count) const {
    return detail::eigenvalues_at(part, {head}, moments, count);
  }

  Posed posed;
  detail::Inverter<I> inverter;
  detail::Head head;
  std::vector<detail::Moments<I>> moments;
  detail::SymmetricPart<I> part;
};

TEST_CASE("the eigenvalues of a coarse cut hold the true ones") {
  for (const double cut : {50.0, 70.0, 110.0}) {
    const std::vector<I> found = AtCut("-lap(u) = -20*cos(2*x)*u", cut).eigenvalues(2);
    REQUIRE(found.size() == 2);
    for (std::size_t k = 0; k < 2; ++k) CHECK(pins(found[k], mathieu[k], 0.5));
    CHECK(plumb::width(found[1]) > 1e-8);
  }
}

TEST_CASE("the floor beyond the cut, and the errors of quadrature, count") {
  AtCut cut("-lap(u) = 3*u", 30);
  CHECK(pins(cut.part.floor_from(cut.head.beyond[0]).value(), 33, 1e-9));
  const detail::Truncation<I> exact(cut.part, cut.head, cut.moments);
  CHECK(exact.lower(32.9));
  CHECK_FALSE(exact.lower(33.1));
  CHECK(pins(detail::SymmetricPart<I>{2, 10, 0, I(-1, 1)}.floor_from(6).value(), -25, 1e-9));
  CHECK_FALSE(detail::SymmetricPart<I>{2, 10, 0, I(0)}.floor_from(4));

  cut.moments[1].error = 2;
  CHECK(pins(detail::Truncation<I>(cut.part, cut.head, cut.moments).lower(31).value()(0, 0) + I(-1e-9, 1e-9),
             -3, 1));
  cut.moments[1].error = 0;
  cut.moments[0].error = 0.25;
  const detail::Truncation<I> blurred(cut.part, cut.head, cut.moments);
  CHECK(pins(blurred.upper()(0, 0), -1.75, 1e-9));
  CHECK(pins(blurred.lower(32).value()(0, 0) + I(-1e-9, 1e-9), -2.25 - 0.25 * 6.25, 1e-6));
}

TEST_CASE("a proposal that skips an eigenvalue proves nothing") {
  const AtCut cut("-lap(u) = 0*u", 110);
  const detail::Truncation<I> truncation(cut.part, cut.head, cut.moments);
  const plumb::Matrix<double> unit = plumb::Matrix<double>::Identity(10, 10);
  CHECK(pins(detail::truncation_bounds(truncation, {unit.leftCols(3), 6, 2}).value()[1], 4, 1e-9));
  CHECK(pins(detail::truncation_bounds(truncation, {unit.leftCols(3), 6, 2}).value()[2], 6, 3.01));
  CHECK_FALSE(detail::truncation_bounds(truncation, {unit.middleCols(1, 2), 6, 2}));
}

TEST_CASE("the eigenvalues are those at the true solution, of the equation as it was typed") {
  // The solution is 1, and L = 3(−Δ + 2).
  const Problem problem("3*lap(u) = 3*u^2 - 3", free_line);
  for (const double near : {0.99, 1.01}) {
    check_eigenvalues(*plumb::prove_solution(problem, Fields{field_of({cosine(2)}, {{{0}, near}})}),
                      {6, 6 + 3 * pi * pi}, 2, 0.3);
  }
}

TEST_CASE("eigenvalues in closed form: multiple, of fourth order, and with other ends") {
  check_eigenvalues(solved(Problem("-lap(u) = -20*cos(2*x)*u", plumb::Box{{"pi"}})), mathieu, 4, 1e-8);
  std::vector<double> square, fourth, mixed;
  for (int k = 1; k <= 12; ++k) {
    for (int l = 1; l <= 12; ++l) square.push_back(k * k + l * l - 7.5);
    fourth.push_back(std::pow(1 - std::pow(k * pi / 20, 2), 2) - 0.3);
    mixed.push_back(std::pow((k - 0.5) * pi, 2));
  }
  check_eigenvalues(solved(Problem("-lap(u) = 7.5*u", plumb::Box{{"pi", "pi"}})), square, 60, 1e-7);
  check_eigenvalues(solved(Problem("u_t = 0.3*u - (1 + Δ)^2 u", plumb::Box{{20}})), fourth, 5, 1e-9);
  const plumb::Region lifted{{{0, 20}}, {}, {"x=0: u = 1", "x=0: u'' = 0"}};
  check_eigenvalues(solved(Problem(Texts{"u'''' + 2*u'' + 0.7*u = 0"}, lifted)), fourth, 5, 1e-9);
  check_eigenvalues(solved(Problem(Texts{"u'' = 0"}, line_with({"x=0: u = 1", "x=1: u' = 0"}))), mixed, 3,
                    1e-8);
}

TEST_CASE("eigenvalues are refused where the method does not hold") {
  const auto refuses = [](const Problem& problem, int count) {
    CHECK_THROWS_AS(plumb::validate(problem, {.eigenvalues = count}), std::invalid_argument);
  };
  refuses(Problem("-lap(u) = u", unit_line), 61);
  refuses(Problem("-lap(u) = u", unit_line), -1);
  refuses(Problem("-u'' = u' + 1", unit_line), 1);
  refuses(Problem("lap(lap(u)) = lap(u^3) + 1", unit_line), 1);
  refuses(Problem(Texts{"-lap(u) = v", "-lap(v) = u"}, unit_line), 1);
}

}  // namespace least_eigenvalues_test
