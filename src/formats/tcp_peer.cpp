#include "formats/tcp_peer.hpp"

#include <fmt/core.h>
#include <netdb.h>
#include <sys/socket.h>

#include <cerrno>
#include <cmath>
#include <memory>
#include <system_error>

#include "core/error.hpp"
#include "core/text.hpp"

namespace retina {

Descriptor accept_one_peer(const std::string& url) {
  const auto fault = [&](const std::string& cause) {
    return InputError(fmt::format("cannot listen on '{}': {}", url, cause));
  };
  const std::size_t start = url.find("//") + 2;
  const std::size_t colon = url.rfind(':');
  const double port = parse_number(url.substr(colon + 1)).value_or(0);
  if (colon < start || port < 1 || port > 65535 || port != std::trunc(port))
    throw fault("write tcp://passive:PORT, with a port from 1 to 65535");
  std::string host = url.substr(start, colon - start);
  std::erase_if(host, [](char c) { return c == '[' || c == ']'; });
  if (host.empty() || host == "passive") host = "127.0.0.1";

  const addrinfo wanted{.ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (const int code =
          getaddrinfo(host.c_str(), fmt::format("{:.0f}", port).c_str(), &wanted, &found);
      code != 0)
    throw fault(gai_strerror(code));
  const std::unique_ptr<addrinfo, decltype(&freeaddrinfo)> address(found, freeaddrinfo);
  const Descriptor listener(socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0));
  const int yes = 1;
  setsockopt(listener.get(), SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  if (bind(listener.get(), address->ai_addr, address->ai_addrlen) != 0 ||
      listen(listener.get(), 1) != 0)
    throw fault(std::generic_category().message(errno));
  if (isatty(STDERR_FILENO) != 0)
    fmt::print(stderr, "retina: waiting for frames on {}, port {:.0f}\n", printable(host), port);
  Descriptor peer(accept4(listener.get(), nullptr, nullptr, SOCK_CLOEXEC));
  if (peer.get() < 0) throw fault(std::generic_category().message(errno));
  return peer;
}

}  // namespace retina
