// The kinds of special point on a curve of solutions.
#pragma once

namespace plumb {

/// A pitchfork breaks a reflection of the box. A bifurcation breaks none, and leaves a solution that is 0,
/// constant, made of mirrored copies, or 0 in some unknowns.
enum class PointKind { fold, pitchfork, bifurcation };

namespace detail {

inline const char* name_of(PointKind kind) {
  return kind == PointKind::fold ? "fold" : kind == PointKind::pitchfork ? "pitchfork" : "bifurcation";
}

/// With which its label starts.
inline char letter_of(PointKind kind) {
  return kind == PointKind::fold ? 'F' : kind == PointKind::pitchfork ? 'P' : 'B';
}

}  // namespace detail

}  // namespace plumb
