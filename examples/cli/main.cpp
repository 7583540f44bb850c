#include "program.hpp"

int main(int argc, char** argv) { return cli::start(argc, argv); }
