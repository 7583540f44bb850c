// The certificates of the kinds "all_rectangles" and "all_rectangles_real": their cells, and the proof from
// them.
#pragma once

#include <plumb/certificate/check.hpp>
#include <plumb/check/rectangles/exponent_cover.hpp>

#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace plumb::detail::certificates {

inline constexpr std::string_view all_rectangles_kind = "all_rectangles";
inline constexpr std::string_view exponent_cover_kind = "all_rectangles_real";
inline constexpr std::size_t slab_limit = 1000;

struct CellData {
  ParameterBox box;
  std::vector<SeriesData> omega;
};

/// It refers to the text that it was read from.
struct CoverData {
  int p;
  std::vector<CellData> cells;
};

struct SlabData {
  ExponentRange p;
  std::vector<CellData> cells;
};

/// It refers to the text that it was read from.
struct ExponentCoverData {
  ExponentRange p;
  std::vector<SlabData> slabs;
};

/// A cover compares its ends exactly, so none may be rounded.
inline double read_end(const Json& value) {
  return number_text(value) == "inf" ? unbounded : read_double(value);
}

inline std::vector<Json> two_ends(const Json& list) {
  std::vector<Json> ends;
  list.each_element([&](const Json& value) {
    if (ends.size() == 2) list.reject("expected two ends");
    ends.push_back(value);
  });
  if (ends.size() != 2) list.reject("expected two ends");
  return ends;
}

inline ParameterRange read_range(const Json& list) {
  const std::vector<Json> ends = two_ends(list);
  return {read_end(ends[0]), read_end(ends[1])};
}

inline ExponentRange read_exponents(const Json& list) {
  const std::vector<Json> ends = two_ends(list);
  for (const Json& end : ends) least_of(end, Form::number);
  try {
    return rectangles::checked_range({number_text(ends[0]), number_text(ends[1])});
  } catch (const std::invalid_argument& error) {
    list.reject(cause_of(error));
  }
}

/// Cells with so many faces, of up to four corners each.
inline std::vector<CellData> read_cells(const Json& list, std::size_t faces, SeriesReader& reader) {
  std::vector<CellData> cells;
  check_length(list, "cells");
  list.each_element([&](const Json& value) {
    const JsonObject object(value);
    CellData cell{{read_range(object["P"]), read_range(object["Q"])}, {}};
    object["omega"].each_element([&](const Json& rows) {
      if (cell.omega.size() == 4 * faces) rows.reject("a cell has at most four corners for each exponent");
      cell.omega.push_back(reader.matrix(rows, {}, {}, Form::number));
    });
    cells.push_back(std::move(cell));
  });
  return cells;
}

inline CoverData read_cover(const JsonObject& root) {
  SeriesReader reader;
  CoverData data{read_integer(JsonObject(root["problem"])["p"], 2, rectangles::highest_exponent),
                 read_cells(root["cells"], 1, reader)};
  reader.check_coefficients();
  return data;
}

inline ExponentCoverData read_exponent_cover(const JsonObject& root) {
  SeriesReader reader;
  ExponentCoverData data{read_exponents(JsonObject(root["problem"])["p_range"]), {}};
  root["slabs"].each_element([&](const Json& value) {
    if (data.slabs.size() == slab_limit)
      value.reject("there are more slabs than the limit of " + std::to_string(slab_limit));
    const JsonObject object(value);
    const ExponentRange p = read_exponents(object["p"]);
    data.slabs.push_back({p, read_cells(object["cells"], rectangles::Exponents(p).faces(), reader)});
  });
  reader.check_coefficients();
  return data;
}

template <IntervalScalar I>
std::vector<RectangleCell<I>> cells_of(const std::vector<CellData>& data) {
  std::vector<RectangleCell<I>> cells;
  for (const CellData& cell : data) {
    cells.push_back({cell.box, {}});
    for (const SeriesData& corner : cell.omega) cells.back().omega.push_back(enclosure<I>(corner));
  }
  return cells;
}

template <IntervalScalar I>
Result<AllRectangles<I>> check_all_rectangles(const JsonObject& root, const CheckOptions& options) {
  const CoverData data = read_cover(root);
  return from_file([&] {
    return prove_all_rectangles(data.p, cells_of<I>(data.cells), {options.threads, options.progress});
  });
}

template <IntervalScalar I>
Result<ExponentCover<I>> check_exponent_cover_file(const JsonObject& root, const CheckOptions& options) {
  const ExponentCoverData data = read_exponent_cover(root);
  return from_file([&] {
    std::vector<ExponentSlab<I>> slabs;
    slabs.reserve(data.slabs.size());
    for (const SlabData& slab : data.slabs) slabs.push_back({slab.p, cells_of<I>(slab.cells)});
    return prove_exponent_cover(data.p, std::move(slabs), {options.threads, options.progress});
  });
}

}  // namespace plumb::detail::certificates
