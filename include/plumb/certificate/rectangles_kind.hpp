// The certificates of the kind "all_rectangles": their cells, and the proof from them.
#pragma once

#include <plumb/certificate/check.hpp>
#include <plumb/check/rectangles/theorem.hpp>

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace plumb::detail::certificates {

inline constexpr std::string_view all_rectangles_kind = "all_rectangles";

struct CellData {
  ParameterBox box;
  std::vector<SeriesData> omega;
};

/// It refers to the text that it was read from.
struct CoverData {
  int p;
  std::vector<CellData> cells;
};

/// A cover compares its ends exactly, so none may be rounded.
inline double read_end(const Json& value) {
  return number_text(value) == "inf" ? unbounded : read_double(value);
}

inline ParameterRange read_range(const Json& list) {
  std::vector<double> ends;
  list.each_element([&](const Json& value) {
    if (ends.size() == 2) list.reject("expected two ends");
    ends.push_back(read_end(value));
  });
  if (ends.size() != 2) list.reject("expected two ends");
  return {ends[0], ends[1]};
}

inline CoverData read_cover(const JsonObject& root) {
  CoverData data{read_integer(JsonObject(root["problem"])["p"], 2, rectangles::highest_exponent), {}};
  SeriesReader reader;
  check_length(root["cells"], "cells");
  root["cells"].each_element([&](const Json& value) {
    const JsonObject object(value);
    CellData cell{{read_range(object["P"]), read_range(object["Q"])}, {}};
    object["omega"].each_element([&](const Json& rows) {
      if (cell.omega.size() == 4) rows.reject("a cell has at most four corners");
      cell.omega.push_back(reader.matrix(rows, {}, {}, Form::number));
    });
    data.cells.push_back(std::move(cell));
  });
  reader.check_coefficients();
  return data;
}

template <IntervalScalar I>
Result<AllRectangles<I>> check_all_rectangles(const JsonObject& root, const CheckOptions& options) {
  const CoverData data = read_cover(root);
  return from_file([&] {
    std::vector<RectangleCell<I>> cells;
    for (const CellData& cell : data.cells) {
      cells.push_back({cell.box, {}});
      for (const SeriesData& corner : cell.omega) cells.back().omega.push_back(enclosure<I>(corner));
    }
    return prove_all_rectangles(data.p, std::move(cells), {options.threads, options.progress});
  });
}

}  // namespace plumb::detail::certificates
