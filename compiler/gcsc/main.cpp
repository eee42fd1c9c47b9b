#include <llvm/Support/Process.h>

#include <exception>
#include <iostream>
#include <span>
#include <string_view>
#include <vector>

#include "compiler/gcsc/driver.h"
#include "compiler/support/heap.h"

int main(int argc, char** argv) {
  using llvm::sys::Process;
  gcs::prefer_huge_pages();
  try {
    std::ios::sync_with_stdio(false);
    const std::span<char*> all(argv, static_cast<std::size_t>(argc));
    const std::vector<std::string_view> words(all.begin() + (all.empty() ? 0 : 1), all.end());
    const bool color = Process::StandardErrIsDisplayed() && !Process::GetEnv("NO_COLOR");
    const gcs::gcsc::Console console{.in = &std::cin,
                                     .out = &std::cout,
                                     .err = &std::cerr,
                                     .color = color,
                                     .out_is_terminal = Process::StandardOutIsDisplayed(),
                                     .err_is_terminal = Process::StandardErrIsDisplayed()};
    return static_cast<int>(gcs::gcsc::run_gcsc(words, console));
  } catch (const std::exception& error) {
    std::cerr << "gcsc: error: cannot go on: " << error.what() << '\n';
    return static_cast<int>(gcs::gcsc::ExitStatus::BadCall);
  }
}
