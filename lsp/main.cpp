#include <csignal>
#include <cstdlib>
#include <exception>
#include <iostream>
#include <span>
#include <string_view>

#include "lsp/client_watch.h"
#include "lsp/server.h"

namespace {

constexpr std::string_view kUsage =
    "usage: gcs-lsp [--stdio] [--clientProcessId=PID] [--version]\n"
    "The language server for .gcs files. An editor starts it, and speaks LSP on its standard input and "
    "output.\n";

}  // namespace

int main(int argc, char** argv) {
  const std::span<char*> words(argv, static_cast<std::size_t>(argc));
  for (const std::string_view word : words.subspan(words.empty() ? 0 : 1)) {
    if (word.starts_with("--clientProcessId=")) {
      gcs::lsp::exit_with_process(std::strtoll(&word[word.find('=')] + 1, nullptr, 10));
      continue;
    }
    // Editors add these of their own accord.
    if (word == "--stdio" || word.starts_with("--clientProcessId")) continue;
    if (word == "--version" || word == "--help" || word == "-h") {
      std::cout << (word == "--version" ? "gcs-lsp " GCS_VERSION "\n" : kUsage);
      return 0;
    }
    std::cerr << "gcs-lsp: error: unknown argument '" << word << "'\n" << kUsage;
    return 2;
  }
  std::signal(SIGPIPE, SIG_IGN);
  std::ios::sync_with_stdio(false);
  // A tied stream would flush the output while a worker writes to it.
  std::cin.tie(nullptr);
  std::cerr.tie(nullptr);
  try {
    return gcs::lsp::serve(std::cin, std::cout, std::cerr, gcs::lsp::exit_with_process) ? 0 : 1;
  } catch (const std::exception& error) {
    std::cerr << "gcs-lsp: error: cannot go on: " << error.what() << '\n';
    return 2;
  }
}
