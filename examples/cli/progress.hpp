// A line of progress on standard error, if that is a terminal.
#pragma once

#include <unistd.h>

#include <cstddef>
#include <iostream>
#include <string>

namespace cli {

/// An empty text clears the line.
inline void show_stage(const std::string& stage) {
  constexpr std::size_t columns = 79;
  if (isatty(STDERR_FILENO) != 0) std::clog << "\r\x1b[K" << stage.substr(0, columns) << std::flush;
}

inline void show_progress(std::size_t done, std::size_t total) {
  show_stage(done < total ? "proving: " + std::to_string(done) + " of " + std::to_string(total) + " steps"
                          : "");
}

}  // namespace cli
