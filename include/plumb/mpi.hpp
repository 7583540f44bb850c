// Shares the nodes of a branch and the cells of a cover among MPI's processes (docs/mpi.md). Optional: the
// CMake target plumb::mpi brings MPI and defines PLUMB_MPI.
#pragma once

#ifndef PLUMB_MPI
#error "plumb/mpi.hpp needs -DPLUMB_MPI for every file of the program; the CMake target plumb::mpi sets it"
#endif

#include <plumb/core/ranks.hpp>

#include <mpi.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>

namespace plumb {

/// Every process makes one, and then makes the same calls to plumb from the same thread. Each gets the whole
/// result. It starts and ends MPI, unless the caller has started it. An error of MPI ends all processes.
///
/// It keeps to the level of thread support that MPI provides. Under MPI_THREAD_SINGLE the library starts no
/// thread while this lives. Below MPI_THREAD_SERIALIZED it throws std::invalid_argument unless it is made by
/// the thread that started MPI.
class MpiRanks final : public detail::Ranks {
 public:
  MpiRanks() {
    int started = 0, ended = 0, provided = 0, is_main = 0;
    MPI_Finalized(&ended);
    detail::require(ended == 0, "plumb::MpiRanks: MPI has ended, and cannot be started again");
    MPI_Initialized(&started);
    owns_mpi_ = started == 0;
    if (owns_mpi_) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Query_thread(&provided);
    MPI_Is_thread_main(&is_main);
    detail::require(
        is_main != 0 || provided >= MPI_THREAD_SERIALIZED,
        "plumb::MpiRanks: only the thread that started MPI may call it, below MPI_THREAD_SERIALIZED");
    if (provided < MPI_THREAD_FUNNELED) forbid_threads();
    MPI_Comm_dup(MPI_COMM_WORLD, &world_);
    MPI_Comm_set_errhandler(world_, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_rank(world_, &rank_);
    MPI_Comm_size(world_, &size_);
  }
  ~MpiRanks() override {
    // A process that leaves early makes the others throw, where they would wait for ever.
    static_cast<void>(agree("the end"));
    MPI_Comm_free(&world_);
    if (owns_mpi_) MPI_Finalize();
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }

 private:
  void broadcast(std::string& bytes, int from) override {
    constexpr std::size_t most = 1U << 30;  // A count is an int.
    std::uint64_t length = bytes.size();
    MPI_Bcast(&length, 1, MPI_UINT64_T, from, world_);
    bytes.resize(length);
    for (std::size_t at = 0; at < bytes.size(); at += most)
      MPI_Bcast(&bytes[at], static_cast<int>(std::min(most, bytes.size() - at)), MPI_BYTE, from, world_);
  }

  MPI_Comm world_{};
  int rank_ = 0, size_ = 1;
  bool owns_mpi_ = false;
};

}  // namespace plumb
