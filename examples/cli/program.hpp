// The program `plumb`.
#pragma once

namespace cli {

/// Finds the command, runs it, and gives the exit code. If argv[0] is the name of a command, as for the
/// programs of examples/run, that is the command. Otherwise it is argv[1].
[[nodiscard]] int start(int argc, char** argv);

}  // namespace cli
