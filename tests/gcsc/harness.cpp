#include "tests/gcsc/harness.h"

#include <llvm/ADT/SmallString.h>
#include <llvm/Support/FileSystem.h>

#include <fstream>
#include <sstream>
#include <system_error>

#include "compiler/gcsc/driver.h"

namespace gcs::test {

Outcome gcsc(const std::vector<std::string>& arguments, std::string_view input) {
  std::istringstream in{std::string(input)};
  std::ostringstream out;
  std::ostringstream err;
  const std::vector<std::string_view> words(arguments.begin(), arguments.end());
  const gcsc::ExitStatus status = gcsc::run_gcsc(words, {.in = &in, .out = &out, .err = &err});
  return {.status = static_cast<int>(status), .out = out.str(), .err = err.str()};
}

std::string contents(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

Folder::Folder() {
  llvm::SmallString<128> made;
  if (const std::error_code error = llvm::sys::fs::createUniqueDirectory("gcsc-test", made)) {
    throw std::system_error(error);
  }
  root_ = made.c_str();
}

Folder::~Folder() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

std::string Folder::write(std::string_view name, std::string_view text) const {
  std::ofstream(path(name), std::ios::binary) << text;
  return path(name);
}

std::vector<std::string> Folder::names() const {
  std::vector<std::string> found;
  for (const auto& entry : std::filesystem::directory_iterator(root_))
    found.push_back(entry.path().filename());
  return found;
}

}  // namespace gcs::test
