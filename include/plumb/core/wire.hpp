// Values as bytes, exactly, for another process that runs the same program.
#pragma once

#include <plumb/core/result.hpp>

#include <cstddef>
#include <cstring>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>

namespace plumb::detail::wire {

/// Has `put(std::string&, const T&)`, which appends, and `T take(std::string_view&)`, which consumes.
template <class T>
struct Format;

template <class... T>
void put(std::string& out, const T&... values) {
  (Format<T>::put(out, values), ...);
}

template <class T>
std::remove_cvref_t<T> take(std::string_view& in) {
  return Format<std::remove_cvref_t<T>>::take(in);
}

template <class T>
requires std::is_arithmetic_v<T> || std::is_enum_v<T>
struct Format<T> {
  static void put(std::string& out, const T& x) { out.append(reinterpret_cast<const char*>(&x), sizeof x); }
  static T take(std::string_view& in) {
    if (in.size() < sizeof(T)) throw std::runtime_error("plumb: a message from another process is cut short");
    T x;
    std::memcpy(&x, in.data(), sizeof x);
    in.remove_prefix(sizeof x);
    return x;
  }
};

/// For a type that braces build from the tuple `Format<T>::parts(x)`.
template <class T>
struct ByParts {
  static void put(std::string& out, const T& x) {
    std::apply([&](const auto&... part) { wire::put(out, part...); }, Format<T>::parts(x));
  }
  static T take(std::string_view& in) {
    using Parts = decltype(Format<T>::parts(std::declval<const T&>()));
    return built(in, std::type_identity<Parts>());
  }

 private:
  template <class... Part>
  static T built([[maybe_unused]] std::string_view& in, std::type_identity<std::tuple<Part...>> /*parts*/) {
    return T{wire::take<Part>(in)...};  // Braces evaluate from left to right.
  }
};

/// Initialises a member of any type, so that the members of a struct can be counted.
struct AnyMember {
  template <class T>
  operator T() const&&;
};

/// The most initialisers that T takes.
template <class T, class... Members>
constexpr std::size_t member_count() {
  if constexpr (sizeof...(Members) > 16) {
    return 0;
  } else if constexpr (requires { T{Members()...}; }) {
    const std::size_t more = member_count<T, AnyMember, Members...>();
    return more > 0 ? more : sizeof...(Members);
  } else {
    return member_count<T, AnyMember, Members...>();
  }
}

/// A plain struct. A structured binding must name every member, so none can be left behind.
template <class T>
requires std::is_aggregate_v<T>
struct Format<T> : ByParts<T> {
  static auto parts(const T& x) {
    constexpr std::size_t count = member_count<T>();
#define PLUMB_MEMBERS(n, ...)      \
  if constexpr (count == (n)) {    \
    const auto& [__VA_ARGS__] = x; \
    return std::tie(__VA_ARGS__);  \
  }
    PLUMB_MEMBERS(1, a)
    PLUMB_MEMBERS(2, a, b)
    PLUMB_MEMBERS(3, a, b, c)
    PLUMB_MEMBERS(4, a, b, c, d)
    PLUMB_MEMBERS(5, a, b, c, d, e)
    PLUMB_MEMBERS(6, a, b, c, d, e, f)
    PLUMB_MEMBERS(7, a, b, c, d, e, f, g)
    PLUMB_MEMBERS(8, a, b, c, d, e, f, g, h)
    PLUMB_MEMBERS(9, a, b, c, d, e, f, g, h, i)
    PLUMB_MEMBERS(10, a, b, c, d, e, f, g, h, i, j)
    PLUMB_MEMBERS(11, a, b, c, d, e, f, g, h, i, j, k)
    PLUMB_MEMBERS(12, a, b, c, d, e, f, g, h, i, j, k, l)
    PLUMB_MEMBERS(13, a, b, c, d, e, f, g, h, i, j, k, l, m)
    PLUMB_MEMBERS(14, a, b, c, d, e, f, g, h, i, j, k, l, m, n)
    PLUMB_MEMBERS(15, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o)
    PLUMB_MEMBERS(16, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p)
#undef PLUMB_MEMBERS
  }
};

template <class A, class B>
struct Format<std::pair<A, B>> : ByParts<std::pair<A, B>> {
  static auto parts(const std::pair<A, B>& x) { return std::tie(x.first, x.second); }
};

template <class... T>
struct Format<std::tuple<T...>> : ByParts<std::tuple<T...>> {
  static std::tuple<T...> parts(const std::tuple<T...>& x) { return x; }
};

/// A string, a vector or a map.
template <class T>
requires requires(T& list) { list.insert(list.end(), *list.begin()); }
struct Format<T> {
  static void put(std::string& out, const T& list) {
    wire::put(out, list.size());
    for (const typename T::value_type& element : list) wire::put(out, element);
  }
  static T take(std::string_view& in) {
    T list;
    for (std::size_t n = wire::take<std::size_t>(in); n > 0; --n)
      list.insert(list.end(), wire::take<typename T::value_type>(in));
    return list;
  }
};

template <class T>
struct Format<std::optional<T>> {
  static void put(std::string& out, const std::optional<T>& x) {
    wire::put(out, x.has_value());
    if (x) wire::put(out, *x);
  }
  static std::optional<T> take(std::string_view& in) {
    if (!wire::take<bool>(in)) return std::nullopt;
    return wire::take<T>(in);
  }
};

template <class T>
struct Format<std::shared_ptr<const T>> {
  static void put(std::string& out, const std::shared_ptr<const T>& x) {
    wire::put(out, x != nullptr);
    if (x) wire::put(out, *x);
  }
  static std::shared_ptr<const T> take(std::string_view& in) {
    return wire::take<bool>(in) ? std::make_shared<const T>(wire::take<T>(in)) : nullptr;
  }
};

template <class T>
struct Format<Result<T>> {
  static void put(std::string& out, const Result<T>& x) {
    if (x) return wire::put(out, true, *x);
    wire::put(out, false, x.failure());
  }
  static Result<T> take(std::string_view& in) {
    if (wire::take<bool>(in)) return wire::take<T>(in);
    return wire::take<Failure>(in);
  }
};

}  // namespace plumb::detail::wire
