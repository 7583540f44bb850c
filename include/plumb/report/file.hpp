// Files on a POSIX system: atomic writing, and reading within a limit.
#pragma once
#pragma push_macro("I")
#undef I

#include <plumb/certificate/limits.hpp>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <concepts>
#include <cstdio>
#include <filesystem>
#include <new>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

namespace plumb {
namespace detail::files {

using Path = std::filesystem::path;
using Status = struct stat;

[[noreturn]] inline void fail(int code) { throw std::system_error(code, std::generic_category()); }

/// Passes on the result of a system call, or throws its error.
template <std::signed_integral Number>
Number checked(Number result) {
  if (result < 0) fail(errno);
  return result;
}

/// "plumb: cannot VERB 'PATH': CAUSE", on one line.
inline std::string complaint(const char* verb, const Path& path, const std::string& cause) {
  std::string name = path.string();
  for (char& c : name) {
    if (static_cast<unsigned char>(c) < 0x20 || c == 0x7f) c = '?';
  }
  return std::string("plumb: cannot ") + verb + " '" + name +
         "': " + (name.empty() ? "the name is empty" : cause);
}

/// An open file, closed at the end of its scope.
class Descriptor {
 public:
  explicit Descriptor(int number) : number_(checked(number)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }

  [[nodiscard]] int number() const { return number_; }

  /// Some file systems report a failed write only here.
  void close() { checked(::close(std::exchange(number_, -1))); }

 private:
  int number_;
};

inline void write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = ::write(descriptor, text.data(), text.size());
    if (count < 0 && errno == EINTR) continue;
    text.remove_prefix(std::size_t(checked(count)));
  }
}

/// Up to `most` bytes; fewer only at the end of the file.
inline std::string read_some(int descriptor, std::size_t most) {
  std::string text(most, '\0');
  std::size_t size = 0;
  while (size < most) {
    const ssize_t count = ::read(descriptor, text.data() + size, most - size);
    if (count < 0 && errno == EINTR) continue;
    if (checked(count) == 0) break;
    size += std::size_t(count);
  }
  text.resize(size);
  return text;
}

/// Nothing if there is no such file.
inline std::optional<Status> status_of(const Path& path) {
  Status status{};
  if (::stat(path.c_str(), &status) == 0) return status;
  if (errno != ENOENT) fail(errno);
  return std::nullopt;
}

inline bool same_file(const Status& a, const Status& b) {
  return a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

/// The descriptor of standard output or error, if that goes to this file.
inline std::optional<int> standard_stream(const Status& file) {
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    Status status{};
    if (::fstat(stream, &status) == 0 && same_file(status, file)) return stream;
  }
  return std::nullopt;
}

/// Where a chain of symbolic links ends, whether or not a file is there.
inline Path behind_links(Path path) {
  for (int links = 0; std::filesystem::is_symlink(path); ++links) {
    if (links == 40) fail(ELOOP);
    path = path.parent_path() / std::filesystem::read_symlink(path);
  }
  return path;
}

/// A new file that is to take the place of `target`. Unless it does, it is removed.
class Replacement {
 public:
  explicit Replacement(Path target) : target_(std::move(target)), old_(status_of(target_)), file_(create()) {}
  ~Replacement() {
    if (!name_.empty()) ::unlink(name_.c_str());
  }

  void commit(std::string_view text) {
    write_all(file_.number(), text);
    if (old_) {
      // Only a privileged process can keep the owner, and not every file system has permissions.
      [[maybe_unused]] const bool kept = ::fchown(file_.number(), old_->st_uid, old_->st_gid) == 0 ||
                                         ::fchown(file_.number(), ::geteuid(), old_->st_gid) == 0;
      ::fchmod(file_.number(), old_->st_mode & 0777);
    }
    checked(::fsync(file_.number()));
    file_.close();
    checked(::rename(name_.c_str(), target_.c_str()));
    name_.clear();
  }

 private:
  int create() {
    for (int attempt = 0;; ++attempt) {
      name_ = target_.parent_path() /
              (".plumb-" + std::to_string(::getpid()) + '-' + std::to_string(attempt) + ".tmp");
      const int number = ::open(name_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, old_ ? 0600 : 0666);
      if (number >= 0 || errno != EEXIST) return number;
    }
  }

  Path target_, name_;
  std::optional<Status> old_;
  Descriptor file_;
};

/// Whether `path` is a device, a pipe or a deleted file that is still open, which no rename can replace.
inline bool is_stream(const Status& status) { return !S_ISREG(status.st_mode) || status.st_nlink == 0; }

/// Throws what a later write to `path` would, as far as that can be known.
inline void probe(const Path& path) {
  const std::optional<Status> status = status_of(path);
  if (status) {
    if (S_ISDIR(status->st_mode)) fail(EISDIR);
    if (standard_stream(*status)) return;
    if (S_ISSOCK(status->st_mode)) fail(ENXIO);
    checked(::faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS));
    if (is_stream(*status)) return;
  }
  const Path target = behind_links(path);
  const Replacement trial(target);
  const std::optional<Status> folder = status_of(target.parent_path());
  const uid_t user = ::geteuid();
  const bool sticky = folder && (folder->st_mode & S_ISVTX) != 0 && folder->st_uid != user;
  if (status && sticky && user != 0 && status->st_uid != user) fail(EPERM);
}

}  // namespace detail::files

/// A file to be written after long work.
class OutputFile {
 public:
  /// Throws std::invalid_argument, with the path and the cause, if it cannot be written. It leaves nothing
  /// behind, and an earlier file as it is.
  explicit OutputFile(std::filesystem::path path) : name_(std::move(path)) {
    try {
      if (name_.empty()) detail::files::fail(ENOENT);
      path_ = std::filesystem::absolute(name_);
      detail::files::probe(path_);
    } catch (const std::system_error& error) {
      throw std::invalid_argument(detail::files::complaint("write", name_, error.code().message()));
    }
  }

  /// Replaces the file atomically: after a failure or a crash it is the earlier one or the new one, whole. It
  /// keeps the permissions and follows symbolic links. A device, a pipe, and the file that standard output or
  /// error goes to are written to directly. Throws std::runtime_error on failure.
  void write(std::string_view text) const {
    using namespace detail::files;
    try {
      const std::optional<Status> status = status_of(path_);
      if (const std::optional<int> stream = status ? standard_stream(*status) : std::nullopt) {
        std::fflush(stdout);
        write_all(*stream, text);
      } else if (status && is_stream(*status)) {
        Descriptor file(::open(path_.c_str(), O_WRONLY | O_TRUNC | O_NOCTTY | O_CLOEXEC));
        write_all(file.number(), text);
        file.close();
      } else {
        Replacement(behind_links(path_)).commit(text);
      }
    } catch (const std::system_error& error) {
      throw std::runtime_error(complaint("write", name_, error.code().message()));
    }
  }

 private:
  std::filesystem::path name_, path_;
};

/// The bytes of a file or a stream, for `check_certificate`. Throws std::invalid_argument, with the path and
/// the cause, if it cannot be read or has more than 512 MiB. Reading may stop soon after a zero byte, since
/// no certificate has one.
[[nodiscard]] inline std::string read_certificate_file(const std::filesystem::path& path) {
  using namespace detail::files;
  using detail::certificates::byte_limit;
  const auto refusal = [&](const std::string& cause) {
    return std::invalid_argument(complaint("read", path, cause));
  };
  try {
    const Descriptor file(::open(path.c_str(), O_RDONLY | O_NOCTTY | O_CLOEXEC));
    Status status{};
    checked(::fstat(file.number(), &status));
    const auto expected = S_ISREG(status.st_mode) ? std::size_t(status.st_size) : 0;
    if (expected > byte_limit) throw refusal(detail::certificates::too_many_bytes());

    // A stream comes in blocks, as a string that grows needs up to three times its size.
    std::vector<std::string> blocks;
    std::size_t size = 0;
    for (std::size_t wanted = expected + 1;; wanted = std::size_t(1) << 20) {
      const std::string& block = blocks.emplace_back(read_some(file.number(), wanted));
      size += block.size();
      if (size > byte_limit) throw refusal(detail::certificates::too_many_bytes());
      if (block.size() < wanted || (size > 1 && block.find('\0') != std::string::npos)) break;
    }
    if (blocks.size() == 1) return std::move(blocks[0]);
    std::string text;
    text.reserve(size);
    for (std::string& block : blocks) text += std::exchange(block, {});
    return text;
  } catch (const std::system_error& error) {
    throw refusal(error.code().message());
  } catch (const std::bad_alloc&) {
    throw refusal("it does not fit in the memory that is available");
  }
}

}  // namespace plumb

#pragma pop_macro("I")
