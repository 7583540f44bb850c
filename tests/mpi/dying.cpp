// Kills one process at a chosen call, through MPI's profiling interface. PLUMB_TEST_DEATH holds its rank and
// the number of broadcasts that it lives through. If there are fewer, it dies just before MPI ends.
#include <mpi.h>

#include <csignal>
#include <cstdlib>
#include <sstream>

namespace dying {

void die_if_chosen(bool at_the_end) {
  static long calls = 0;
  const char* order = std::getenv("PLUMB_TEST_DEATH");
  if (order == nullptr) return;
  int rank = 0, chosen = 0;
  long lives = 0;
  std::istringstream(order) >> chosen >> lives;
  PMPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (rank == chosen && (at_the_end || calls++ == lives)) std::raise(SIGKILL);
}

}  // namespace dying

int MPI_Bcast(void* buffer, int count, MPI_Datatype type, int root, MPI_Comm world) {
  dying::die_if_chosen(false);
  return PMPI_Bcast(buffer, count, type, root, world);
}

int MPI_Comm_free(MPI_Comm* world) {
  dying::die_if_chosen(true);
  return PMPI_Comm_free(world);
}
