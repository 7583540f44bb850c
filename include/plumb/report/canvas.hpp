// The elements of an SVG picture. Lengths are in pixels, and y grows downward.
#pragma once

#include <plumb/report/contours.hpp>
#include <plumb/report/escape.hpp>
#include <plumb/report/numerals.hpp>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <string>
#include <vector>

namespace plumb::detail {

struct PixelBox {
  double x, y, width, height;

  [[nodiscard]] double right() const { return x + width; }
  [[nodiscard]] double bottom() const { return y + height; }
  [[nodiscard]] double centre() const { return x + width / 2; }
  /// The pixel at a point of the unit square, whose y grows upward.
  [[nodiscard]] PlanePoint at(PlanePoint p) const { return {x + p.x * width, bottom() - p.y * height}; }
};

/// The least of 1, 2 or 5 times a power of ten that cuts `length` into at most `count` steps.
inline double round_step(double length, double count) {
  const double least = std::max(length, 1e-300) / count,
               power = std::pow(10.0, std::floor(std::log10(least)));
  return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

/// Text and styles are markup. Only the title and the paragraphs may come from a user.
class Canvas {
 public:
  static constexpr double margin = 24;
  static constexpr const char* centred = R"(text-anchor="middle")";
  static constexpr const char* flush_right = R"(text-anchor="end")";
  static constexpr const char* muted = R"(fill="#57606a")";
  static constexpr const char* outline = R"(fill="none" stroke="#57606a")";

  /// `heading` is used if the title is empty.
  Canvas(double width, const std::string& title, const std::string& heading) : width_(width) {
    std::u32string rest = title_characters(title);
    if (rest.empty()) rest = title_characters(heading);
    title_ = xml_text(rest);
    while (!rest.empty()) {
      top_ += 24;
      text({margin, top_}, xml_text(take_line(rest, 1)), R"(font-size="18" font-weight="bold")");
    }
  }

  /// Plain text, never markup, in as many lines as it needs below the title. It is cut as a title is.
  void paragraph(const std::string& words) {
    top_ += 4;
    for (std::u32string rest = title_characters(words); !rest.empty();) {
      top_ += 19;
      text({margin, top_}, xml_text(take_line(rest, 0.66)), R"(font-size="14" fill="#57606a")");
    }
  }

  [[nodiscard]] double width() const { return width_; }
  /// Where the room below the title and the paragraphs begins.
  [[nodiscard]] double top() const { return top_; }

  void text(PlanePoint at, const std::string& markup, const std::string& style = "") {
    body_ += "<text" + attribute("x", at.x) + attribute("y", at.y) + (style.empty() ? "" : " ") + style +
             '>' + markup + "</text>\n";
  }

  void rectangle(const PixelBox& box, const std::string& style) {
    body_ += "<rect" + attribute("x", box.x) + attribute("y", box.y) + attribute("width", box.width) +
             attribute("height", box.height) + ' ' + style + "/>\n";
  }

  void circle(PlanePoint at, double radius, const std::string& style) {
    body_ += "<circle" + attribute("cx", at.x) + attribute("cy", at.y) + attribute("r", radius) + ' ' +
             style + "/>\n";
  }

  void line(const Polyline& points, const std::string& style) {
    body_ += "<path d=\"" + path(points) + R"(" fill="none" )" + style + "/>\n";
  }

  /// Fills what lies within an odd number of the curves.
  void region(const std::vector<Polyline>& curves, const std::string& style) {
    if (curves.empty()) return;
    body_ += "<path d=\"";
    for (const Polyline& curve : curves) body_.append(path(curve)).append("z");
    body_ += "\" " + style + "/>\n";
  }

  /// The picture has a background of its own, so that it reads the same on a light and on a dark page.
  [[nodiscard]] std::string document(double height) const {
    return R"(<svg xmlns="http://www.w3.org/2000/svg")" + attribute("width", width_) +
           attribute("height", height) + " viewBox=\"0 0 " + pixels(width_) + ' ' + pixels(height) +
           R"(" role="img" font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#1f2328")" +
           R"( fill-rule="evenodd" stroke-linejoin="round">)" + "\n<title>" + title_ + "</title>\n" +
           R"(<rect width="100%" height="100%" rx="8" fill="#fff"/>)" + '\n' + body_ + "</svg>\n";
  }

 private:
  static long tenths(double x) { return std::lround(10 * std::clamp(x, -1e6, 1e6)); }

  static std::string from_tenths(long n) {
    const long size = std::labs(n);
    return (n < 0 ? "-" : "") + std::to_string(size / 10) +
           (size % 10 == 0 ? "" : '.' + std::to_string(size % 10));
  }

  static std::string pixels(double x) { return from_tenths(tenths(x)); }

  static std::string attribute(const std::string& name, double x) {
    return ' ' + name + "=\"" + pixels(x) + '"';
  }

  /// Steps between rounded points, which are short and add up without drift.
  static std::string path(const Polyline& points) {
    std::string text;
    long x = 0, y = 0;
    const char* command = "M";
    for (const PlanePoint& point : simplified(points, 0.1)) {
      const bool first = text.empty();
      text.append(command).append(from_tenths(tenths(point.x) - x)).append(",");
      text.append(from_tenths(tenths(point.y) - y));
      x = tenths(point.x);
      y = tenths(point.y);
      command = first ? "l" : " ";
    }
    return text;
  }

  /// The font is the reader's, so the widths of letters are generous guesses. `size` is that of the letters,
  /// with 1 for a title.
  [[nodiscard]] std::u32string take_line(std::u32string& rest, double size) const {
    std::size_t end = 0;
    for (double used = 0; end < rest.size() && used * size < width_ - 2 * margin - 20; ++end) {
      const char32_t c = rest[end];
      const auto among = [c](std::u32string_view set) { return set.find(c) != std::u32string_view::npos; };
      used += c >= 0x2E80 || among(U"MWmw@%") ? 20
              : among(U" fijlrt.,:;'()[]")    ? 8
              : c >= 'a' && c <= 'z'          ? 12.5
                                              : 15;
    }
    if (const std::size_t space = rest.rfind(' ', end); end < rest.size() && space < rest.size()) end = space;
    std::u32string line = rest.substr(0, end);
    rest.erase(0, end < rest.size() && rest[end] == ' ' ? end + 1 : end);
    return line;
  }

  double width_;
  double top_ = 14;
  std::string title_, body_;
};

/// A number on a scale.
inline std::string scale_label(double x) {
  return (x < 0 ? "&#8722;" : "") + nearest_decimal(std::abs(x), 7);
}

}  // namespace plumb::detail
