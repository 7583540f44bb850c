// The kinds of special point on a curve of solutions.
#pragma once

namespace plumb {

/// A pitchfork breaks a reflection of the box. A bifurcation breaks none, and leaves a constant or zero
/// solution.
enum class PointKind { fold, pitchfork, bifurcation };

namespace detail {

inline const char* name_of(PointKind kind) {
  return kind == PointKind::fold ? "fold" : kind == PointKind::pitchfork ? "pitchfork" : "bifurcation";
}

}  // namespace detail

}  // namespace plumb
