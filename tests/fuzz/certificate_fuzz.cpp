// Any text is refused with a short message that gives a place, or is read into data that the checker can use.
// Another JSON parser must agree on what is JSON.

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <stdexcept>
#include <string_view>
#include <variant>

#include <nlohmann/json.hpp>
#include <plumb/certificate/diagram_kind.hpp>
#include <plumb/certificate/rectangles_kind.hpp>
#include <plumb/certificate/solution_kind.hpp>

namespace {

using namespace plumb::detail::certificates;

void expect(bool condition) {
  if (!condition) std::abort();
}

bool has(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

void compare_parsers(std::string_view text) {
  const bool theirs = nlohmann::json::accept(text);
  try {
    Json::parse(text);
    if (theirs) return;
    [[maybe_unused]] const nlohmann::json value = nlohmann::json::parse(text);
  } catch (const nlohmann::json::out_of_range&) {  // It has no numbers beyond the doubles.
  } catch (const std::invalid_argument& error) {
    // It takes a zero byte for the end.
    expect(!theirs || has(error.what(), "duplicate key") || has(error.what(), "limit") ||
           text.find('\0') != std::string_view::npos);
  }
}

void use(const SeriesData& series) {
  int count = 0;
  series.each_coefficient([&](int k, int l, const Json& value) {
    expect(k < series.x.size() && l < series.y.size());
    plumb::detail::TextReader(number_text(value)).interval();
    ++count;
  });
  expect(count > 0 && count == series.x.size() * series.y.size());
  expect(series.x.highest <= mode_limit && series.y.highest <= mode_limit);
}

void use(const UniquenessData& claim) {
  for (const NodeData& node : claim.nodes) {
    plumb::detail::exact_rational(node.lambda);
    use(node.omega);
  }
}

void use(const SolutionData& claim) {
  expect(plumb::detail::exact_rational(claim.sigma).sign() >= 0);
  use(claim.omega);
  for (const TermData& term : claim.terms) {
    for (const SeriesData& part : term.parts) use(part);
  }
}

void use(const CoverData& claim) {
  for (const CellData& cell : claim.cells) {
    for (const SeriesData& corner : cell.omega) use(corner);
  }
}

void use(const ExponentCoverData& claim) {
  for (const SlabData& slab : claim.slabs) {
    expect(slab.p.contains(slab.p.from));
    use(CoverData{0, slab.cells});
  }
}

void use(const CertificateData& data) {
  expect(plumb::detail::TextReader(data.width).interval().lower->sign() > 0);
  std::visit([](const auto& claim) { use(claim); }, data.claim);
}

using I = plumb::Interval;

void use(const std::vector<FieldData>& series, const plumb::Problem<I>& problem) {
  for (const plumb::Field<I>& field : enclosures<I>(series))
    expect(std::ssize(field.axes()) == problem.dimension());
}

void use(const SolutionClaim<I>& claim) {
  expect(claim.omega.size() == claim.problem.form().rows.size());
  use(claim.omega, claim.problem);
}

void use(const DiagramClaim<I>& claim) {
  for (const auto& node : claim.nodes) use(node.fields, claim.problem);
  for (const auto& point : claim.points) use(point.fields, claim.problem);
}

/// A file of any kind goes to each reader.
template <class Read>
void read_and_use(std::string_view text, const Read& reader) {
  std::optional<decltype(reader(text))> data;
  try {
    data = reader(text);
  } catch (const std::invalid_argument& error) {
    const std::string_view message = error.what();
    expect(message.size() < 800 && has(message, "line "));
    for (const char c : message) expect(static_cast<unsigned char>(c) >= ' ' && c != '\x7f');
    return;
  }
  use(*data);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(bytes), size);
  compare_parsers(text);
  read_and_use(text, [](std::string_view file) { return read(file); });
  read_and_use(text, [](std::string_view file) { return read_cover(JsonObject(Json::parse(file))); });
  read_and_use(text,
               [](std::string_view file) { return read_exponent_cover(JsonObject(Json::parse(file))); });
  read_and_use(text, [](std::string_view file) { return read_solution<I>(JsonObject(Json::parse(file))); });
  read_and_use(text, [](std::string_view file) { return read_diagram<I>(JsonObject(Json::parse(file))); });
  return 0;
}
