// Another name of proof/certificate.hpp.
#pragma once

#include <plumb/proof/certificate.hpp>
