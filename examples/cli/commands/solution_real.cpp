// One positive solution of −Δu = λu + u^p for a real p. `solution` hands over to this program for a p that is
// no integer, so that it need not compile the general method.
#include <plumb/formula/constant.hpp>
#include <plumb/plumb.hpp>
#include <plumb/report/certificate.hpp>

#include <cmath>
#include <iostream>
#include <numbers>

#include "../options.hpp"
#include "../output.hpp"

namespace cli::solution_real {

/// height · sin^m(πx/a) · sin^n(πy/b).
struct Bump {
  double height = 0;
  int m = 1, n = 1;
};

/// The powers minimise (‖∇u‖² − λ‖u‖²)/‖u‖²_(p+1), as the solution does. The height makes the equation hold
/// when it is tested with u.
Bump best_bump(double p, double lambda, double a, double b) {
  const auto mean = [](double q) {  // Of sin^q.
    return std::exp(std::lgamma((q + 1) / 2) - std::lgamma(q / 2 + 1)) * std::numbers::inv_sqrtpi;
  };
  const auto stiffness = [](int k, double side) {
    return std::pow(std::numbers::pi * k / side, 2) / (2 * k - 1);
  };
  Bump best;
  double least = HUGE_VAL;
  for (int m = 1; m <= 100; ++m) {
    for (int n = 1; n <= 100; ++n) {
      const double energy = (stiffness(m, a) + stiffness(n, b) - lambda) * mean(2 * m) * mean(2 * n);
      const double power = mean((p + 1) * m) * mean((p + 1) * n),
                   quotient = energy / std::pow(power, 2 / (p + 1));
      if (!(quotient > 0 && quotient < least)) continue;
      least = quotient;
      best = {std::pow(energy / power, 1 / (p - 1)), m, n};
    }
  }
  return best;
}

/// Newton's method finds the solution from a bump for p up to 6. From there it follows p in steps. Above
/// 14, only a solution near the first mode is within reach.
plumb::Guess guess_for(const plumb::Problem<plumb::Interval>& problem) {
  const auto value = [&](const char* name) { return problem.parameters().at(name).value<double>(); };
  const plumb::Formula &a = problem.box().sides[0], &b = problem.box().sides[1];
  const auto bump = [&](double p) {
    return best_bump(p, value("lambda"), a.value<double>(), b.value<double>());
  };
  double p = value("p") < 14 ? std::min(value("p"), 6.0) : value("p");
  const Bump first = bump(p);
  plumb::Guess guess = first.height * pow(sin("pi*x" / a), first.m) * pow(sin("pi*y" / b), first.n);
  while (p < value("p")) {
    std::vector<plumb::Field<plumb::Interval>> omega =
        plumb::approx::solution(problem.with("p", p), guess, {.modes = 95});
    const double next = std::min(value("p"), 1.2 * p), factor = bump(next).height / bump(p).height;
    for (Eigen::Index k = 0; k < omega[0].size() && std::isfinite(factor); ++k) omega[0][k] *= factor;
    guess = omega;
    p = next;
  }
  return guess;
}

/// The keys of `solution` that have the same meaning here.
template <plumb::IntervalScalar I>
nlohmann::ordered_json keys_of(const plumb::ProvedSolution<I>& u, const I& centre,
                               const std::string& statement) {
  using namespace plumb::detail;
  const plumb::Series<I> series(u.omega()[0]);
  const std::vector<I> sides = values_of<I>(u.problem().box().sides);
  const I gradient =
      plumb::h_norm(plumb::Space<I>({sides[0], sides[1]}, 0), series) + hull(-u.alpha(), u.alpha());

  Json keys{{"proved", true},
            {"statement", statement},
            {"sigma", u.tuning().shifts[0]},
            {"K", plumb::upper_decimal(u.K())},
            {"alpha", plumb::upper_decimal(u.alpha())},
            {"sup_error", plumb::upper_decimal(u.sup_error())},
            {"center", json_enclosure(centre)},
            {"gradient_norm", json_enclosure(max(gradient, I(0)))},
            {"whole_space", {{"proved", u.whole_space()}}}};
  if (!u.whole_space()) keys["whole_space"]["reason"] = "could not verify nondegeneracy outside the class";
  if (u.morse_index()) keys["morse_index"] = *u.morse_index();
  keys["symmetry"] = keys["parity"] = json_parities(series.x().parity, series.y().parity);
  keys["coefficients"] = json_coefficients(series);
  return keys;
}

template <plumb::IntervalScalar I>
bool run(const Arguments& args) {
  static_cast<void>(read_power(args));
  const char* equation = "-lap(u) = lambda*u + abs(u)^p";
  const plumb::Box box{
      {plumb::exact_formula(args.one("--width", "1")), plumb::exact_formula(args.one("--height", "1"))}};
  const plumb::Parameters parameters{{"lambda", plumb::exact_formula(args.one("--lambda", "0"))},
                                     {"p", plumb::exact_formula(args.one("--p", "3"))}};
  if (parameters.at("p").value<double>() > 100) throw std::length_error("p is above the limit of 100");

  const plumb::Result<plumb::ProvedSolution<I>> u =
      plumb::prove(plumb::Problem<I>(equation, box, parameters),
                   guess_for(plumb::Problem<plumb::Interval>(equation, box, parameters)),
                   {.modes = args.modes, .progress = show_stage});
  if (!u) {
    plumb::Failure failure = u.failure();
    if (failure.advice.starts_with("change the guess"))
      failure.advice = "the example `prove` takes a guess of your own";
    return print(args, failure);
  }
  const plumb::Result<plumb::NodalDomains> signs = plumb::nodal_domains(*u);
  if (!signs || !signs->positive) {
    return print(args, plumb::Failure{.inequality = "that the solution is positive",
                                      .advice = "raise the number of modes"});
  }
  show_stage("");

  const plumb::ReportOptions report{
      .title = args.title, .points = {{box.sides[0] / 2, box.sides[1] / 2}}, .note = signs->finding};
  if (args.certificate) args.certificate->write(plumb::certificate(*u));
  if (args.latex) args.latex->write(plumb::latex_tables(*u, report));
  if (args.svg) args.svg->write(plumb::svg_figure(*u, report));

  const I centre = (*u)(plumb::detail::values_of<I>(report.points[0]));
  const std::string statement = u->statement() + ' ' + signs->finding;
  if (args.json) return print(keys_of(*u, centre, statement));
  std::cout << std::setprecision(I::digits * 3 / 10 + 1) << "alpha <= " << plumb::upper_decimal(u->alpha(), 7)
            << "\nK <= " << plumb::upper_decimal(u->K(), 7)
            << " in its class\nfor the true solution, which is positive:\n  u(centre) in " << centre
            << "\nproved: " << statement << '\n';
  return print_constants(args);
}

const Listed listed({
    .name = "solution_real",
    .summary = "",
    .description = "Encloses a positive solution of -Laplace u = lambda u + u^p, by the general method.",
    .options = real_p_option() + lambda_option() + side_options() + modes_option() + file_options() +
               bits_option(),
    .drivers = CLI_DRIVERS(run),
});

}  // namespace cli::solution_real
