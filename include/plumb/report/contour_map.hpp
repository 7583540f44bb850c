// Pictures of solutions: bands of colour between level curves, and their scale.
#pragma once

#include <plumb/report/canvas.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

namespace plumb::detail {

/// The largest box in the shape of a rectangle that fits `width` × `height`, at the origin.
inline PixelBox fitted_box(PlanePoint sides, double width, double height) {
  const double scale = std::min(width / sides.x, height / sides.y);
  return {0, 0, std::max(4.0, scale * sides.x), std::max(4.0, scale * sides.y)};
}

/// Cells about two pixels wide, with a corner at the centre.
inline int cells_across(double pixels) { return 2 * std::max(24, int(pixels / 4)); }

template <class = OnUse>
Relief relief_for(const Field<double>& f, const PixelBox& box) {
  return Relief(at_corners(f, {cells_across(box.width), cells_across(box.height)}));
}

/// Bands of one round width. They darken away from the origin: warm above it and blue below. The origin is 0,
/// unless all values are far from that.
class ColourScale {
 public:
  /// Values of one sign that are below a thousandth of the others are taken for rounding errors.
  ColourScale(double least, double greatest) {
    const double nearest = least > 0.3 * greatest && least > 0      ? least
                           : greatest < 0.3 * least && greatest < 0 ? greatest
                                                                    : 0;
    const double span =
        std::max({std::max(greatest, nearest) - std::min(least, nearest), 1e-4 * std::abs(nearest)});
    step_ = round_step(span > 0 ? span : 1, 16);
    origin_ = step_ * std::trunc(nearest / step_);
    const double down = origin_ - least, up = greatest - origin_;
    below_ = down > 1e-3 * up ? bands(down) : 0;
    above_ = up > 1e-3 * down || below_ == 0 ? std::max(1, bands(up)) : 0;
  }

  void draw_map(Canvas& canvas, const PixelBox& box, const Relief& relief) const {
    canvas.rectangle(box, fill(below_ > 0 ? -1 : 1, 0));
    for (const int sign : {1, -1}) {
      for (int band = sign > 0 && below_ > 0 ? 0 : 1; band < (sign > 0 ? above_ : below_); ++band) {
        std::vector<Polyline> curves = relief.outlines(sign, sign * origin_ + band * step_);
        for (Polyline& curve : curves) {
          for (PlanePoint& point : curve) point = box.at(point);
        }
        canvas.region(curves, fill(sign, band));
      }
    }
    canvas.rectangle(box, Canvas::outline);
  }

  /// A horizontal bar, with `name` to its left and numbers below it.
  void draw_bar(Canvas& canvas, const PixelBox& box, const std::string& name) const {
    const double width = box.width / (below_ + above_), zero = box.x + below_ * width;
    for (int k = -below_; k < above_; ++k) {
      // Each reaches to the end, under the next, so that no seam shows.
      canvas.rectangle({zero + k * width, box.y, (above_ - k) * width, box.height},
                       k < 0 ? fill(-1, -k - 1) : fill(1, k));
    }
    canvas.rectangle(box, Canvas::outline);
    const double room = 8 * double(nearest_decimal(std::abs(origin_) + 11 * step_, 7).size()) + 16;
    const int stride = room <= 2 * width ? 2 : room <= 4 * width ? 4 : 5;
    for (int k = -below_ / stride * stride; k <= above_; k += stride) {
      const double x = zero + k * width;
      canvas.line({{x, box.bottom()}, {x, box.bottom() + 4}}, R"(stroke="#57606a")");
      canvas.text({x, box.bottom() + 18}, scale_label(origin_ + k * step_), Canvas::centred);
    }
    canvas.text({box.x - 12, box.bottom() - 1}, name, Canvas::flush_right);
  }

 private:
  [[nodiscard]] int bands(double height) const {
    return int(std::clamp(std::ceil(height / step_), 0.0, 17.0));
  }

  [[nodiscard]] std::string fill(int sign, int band) const {
    using Ramp = std::array<unsigned, 5>;
    static constexpr Ramp warm{0xFFF3D1, 0xFDC771, 0xF08643, 0xC73E3A, 0x6B1240};
    static constexpr Ramp cool{0xE3F0FA, 0xA5CFE8, 0x5CA0D0, 0x2C67AC, 0x172F6B};
    const Ramp& ramp = sign > 0 ? warm : cool;
    const double place = 4.0 * band / std::max({below_ - 1, above_ - 1, 1});
    const std::size_t k = std::min<std::size_t>(3, std::size_t(place));
    std::string colour = "fill=\"#";
    for (const unsigned shift : {16U, 8U, 0U}) {
      const double from = ramp[k] >> shift & 255U, to = ramp[k + 1] >> shift & 255U;
      const long value = std::lround(from + (place - double(k)) * (to - from));
      colour += {"0123456789abcdef"[value / 16], "0123456789abcdef"[value % 16]};
    }
    return colour + '"';
  }

  double step_, origin_;
  int below_, above_;
};

}  // namespace plumb::detail
