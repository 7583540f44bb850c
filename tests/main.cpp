#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN
#include <doctest/doctest.h>

#ifdef _LIBCPP_VERSION
#include <gmpxx.h>

// The system's libgmpxx has these only for the streams of libstdc++.
std::ostream& operator<<(std::ostream& out, mpz_srcptr x) { return out << mpz_class(x).get_str(); }
std::ostream& operator<<(std::ostream& out, mpq_srcptr x) { return out << mpq_class(x).get_str(); }
#endif
