// The version of plumb, for the preprocessor. Releases before 0.3.0 have no such header.
#pragma once

#define PLUMB_VERSION_MAJOR 0
#define PLUMB_VERSION_MINOR 3
#define PLUMB_VERSION_PATCH 0

/// One number that grows with each release: 300 is 0.3.0.
#define PLUMB_VERSION (PLUMB_VERSION_MAJOR * 10000 + PLUMB_VERSION_MINOR * 100 + PLUMB_VERSION_PATCH)

#define PLUMB_VERSION_STRING "0.3.0"
